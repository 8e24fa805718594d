/** The file is at fault, not this tool: a syntax error, say. */
export class SourceError extends Error {}
