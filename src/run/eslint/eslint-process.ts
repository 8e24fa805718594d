// The program that runs a project's own ESLint, in the project's folder. Its config and plugins are the user's code.
import { createRequire } from 'node:module';
import { join } from 'node:path';

export interface LintRequest {
  readonly path: string;
  readonly text: string;
}

export interface LintMessage {
  readonly ruleId: string | null;
  readonly severity: number;
  readonly line: number;
  readonly fix?: { readonly range: [number, number]; readonly text: string };
}

export type LintAnswer = { readonly messages: readonly LintMessage[] } | { readonly error: string };

type Results = readonly { readonly messages: readonly LintMessage[] }[];
type Modern = new () => { lintText(text: string, options: { filePath: string }): Promise<Results> };

/** `loadESLint` came in version 8.57, `ESLint` in 7, and `CLIEngine` is all there was before. */
interface Api {
  readonly loadESLint?: () => Promise<Modern>;
  readonly ESLint?: Modern;
  readonly CLIEngine: new (options: object) => { executeOnText(text: string, path: string): { results: Results } };
}

async function load(): Promise<(request: LintRequest) => Promise<Results>> {
  const api = createRequire(join(process.cwd(), 'package.json'))('eslint') as Api;
  const ESLint = (await api.loadESLint?.()) ?? api.ESLint;
  if (ESLint) {
    const eslint = new ESLint();
    return ({ path, text }) => eslint.lintText(text, { filePath: path });
  }
  const engine = new api.CLIEngine({});
  return ({ path, text }) => Promise.resolve(engine.executeOnText(text, path).results);
}

const loading = load();

async function answer(request: LintRequest): Promise<LintAnswer> {
  try {
    const [result] = await (await loading)(request);
    return { messages: result?.messages ?? [] };
  } catch (error) {
    const { message, messageTemplate } = error as Error & { messageTemplate?: string };
    const hasNoConfig = messageTemplate === 'no-config-found' || messageTemplate === 'config-file-missing';
    return hasNoConfig ? { messages: [] } : { error: String(message).split('\n', 1).join('') };
  }
}

loading.catch(() => undefined);
process.on('message', (request: LintRequest) => void answer(request).then((result) => process.send?.(result)));
process.on('disconnect', () => process.exit());
