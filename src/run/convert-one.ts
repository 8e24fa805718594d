import { parseSource } from '../syntax/parse.js';
import { convertFile, type SourceFile } from '../convert/index.js';
import { convertInRounds } from '../convert/rounds.js';
import { mark } from '../emit/marks.js';
import type { Verification } from '../evidence/evidence.js';
import type { FileConversion } from '../model.js';
import type { Environment } from '../project/environment.js';
import { styleMark } from '../trace/packages.js';
import { fitToEslint } from './eslint.js';
import { withinLimits } from './limits.js';
import { withModuleBudget } from './module-budget.js';
import type { FileOptions } from './options.js';
import { fitToPrettier } from './prettier/fit.js';

const createTextSet = (): Set<string> => new Set();

function checkOutput(text: string, path: string): void {
  try {
    parseSource(text, path);
  } catch (error) {
    throw new Error(`the converted code does not parse (${(error as Error).message})`, { cause: error });
  }
}

/**
 * Converts one file to text that is ready to be written, and writes nothing.
 * Throws a `SourceError` where the file is at fault; `describeFailure` words any error for the user.
 */
export async function convertOne(
  file: SourceFile,
  environment: Environment,
  options: FileOptions,
  verification?: Verification,
): Promise<FileConversion> {
  const conversion = withinLimits(file, () =>
    verification
      ? convertFile(file, withModuleBudget(environment), options, verification)
      : convertInRounds(file, withModuleBudget(environment), options),
  );
  if ([mark, styleMark].some((text) => conversion.output.includes(text) && !file.text.includes(text)))
    throw new Error('the converted code has a placeholder in it');
  if (conversion.output !== file.text) checkOutput(conversion.output, file.path);
  if (conversion.split) checkOutput(conversion.split.text, conversion.split.path);
  const parsedSupport = environment.perRun(createTextSet);
  for (const { text, path } of conversion.support) {
    // The helper file is the same in every project, and was parsed when it was built.
    if (path !== environment.helperFile && !parsedSupport.has(text)) checkOutput(text, path);
    parsedSupport.add(text);
  }
  const fitted = options.prettier === false ? conversion : await fitToPrettier(file, conversion, environment);
  // Only where the tests are run may the user's code run, and only there are its fixes checked.
  return verification && options.eslint ? fitToEslint(file, fitted, environment) : fitted;
}
