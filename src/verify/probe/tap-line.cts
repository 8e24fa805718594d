/** One test's result as TAP. */
function tapLine(name: string, status: 'passed' | 'failed' | 'skipped', error = ''): string {
  const title = name.replace(/\s+/g, ' ').replace(/[\\#]/g, '\\$&');
  if (status !== 'failed') return `\nok - ${title}${status === 'skipped' ? ' # SKIP' : ''}\n`;
  return `\nnot ok - ${title}\n  ---\n  message: ${JSON.stringify(error)}\n  ...\n`;
}

export = tapLine;
