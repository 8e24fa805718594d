import { analyseFile, convertFile, withEvidence, type SourceFile } from '../convert/index.js';
import { withDom } from '../convert/dom-pragma.js';
import type { RecordingPlan, Verification } from '../evidence/evidence.js';
import type { FileConversion } from '../model/conversion.js';
import type { Environment } from '../project/environment.js';
import { otherRendererNotice } from '../project/other-renderers.js';
import { SourceError } from '../syntax/source-error.js';
import { fitToEslint } from './eslint/eslint.js';
import { withinLimits } from './files/limits.js';
import { withModuleBudget } from './module-budget.js';
import type { FileOptions } from './options.js';
import { fitToPrettier } from './prettier/fit.js';
import { asWritten, withoutStandIns, withStandIns } from './files/stray-bytes.js';
import { recordingPlanOf } from '../evidence/recorded-trace.js';
import type { Analysis } from '../solve/analysis.js';
import { parsedOutput } from '../convert/passes.js';

const createTextSet = (): Set<string> => new Set();

/** Checks a conversion, and fits it to the project's formatter and linter. */
async function ready(
  file: SourceFile,
  environment: Environment,
  options: FileOptions,
  conversion: FileConversion,
  isRun: boolean,
): Promise<FileConversion> {
  if (conversion.split) parsedOutput(conversion.split.path, conversion.split.text);
  const parsedSupport = environment.perRun(createTextSet);
  for (const { text, path } of conversion.support) {
    // The helper file is the same in every project, and was parsed when it was built.
    if (path !== environment.helperFile && !parsedSupport.has(text)) parsedOutput(path, text);
    parsedSupport.add(text);
  }
  const fitted = options.prettier === false ? conversion : await fitToPrettier(file, conversion, environment);
  // Only where the tests are run may the user's code run, and only there are its fixes checked.
  return isRun && options.eslint ? fitToEslint(file, fitted, environment) : fitted;
}

/** A file that has been analysed once, and can be converted any number of times. */
export interface OpenFile {
  /** The text that the plan is of. It has the bodies of short helpers in the place of their calls. */
  readonly text: string;
  readonly plan: RecordingPlan;
  /** A text of the file that asks the runner for a DOM, where it would have none. */
  withDom(text: string): string;
  /** Gives text that is ready to be written, and writes nothing. */
  convert(verification?: Verification): Promise<FileConversion>;
}

/** Throws a `SourceError` where the file is at fault; `describeFailure` words any error for the user. */
export function openFile(file: SourceFile, environment: Environment, options: FileOptions): OpenFile {
  if (environment.otherRenderer) throw new SourceError(otherRendererNotice(environment));
  const analysis = withinLimits(file, () =>
    analyseFile({ ...file, text: withStandIns(file, environment) }, withModuleBudget(environment)),
  );
  let recorded: Analysis | undefined;
  let plan: RecordingPlan | undefined;
  return {
    text: analysis.inlining ? asWritten(analysis.source.text) : file.text,
    get plan() {
      return (plan ??= recordingPlanOf(analysis.trace, analysis.model));
    },
    withDom: (text) => withDom(text, analysis).text,
    convert: async (verification) => {
      const { evidence } = verification ?? {};
      const conversion = withinLimits(file, () =>
        convertFile(evidence ? (recorded ??= withEvidence(analysis, evidence)) : analysis, options, verification),
      );
      return ready(
        file,
        environment,
        options,
        withoutStandIns(file, conversion, environment),
        verification !== undefined,
      );
    },
  };
}

export const convertOne = async (
  file: SourceFile,
  environment: Environment,
  options: FileOptions,
  verification?: Verification,
): Promise<FileConversion> => openFile(file, environment, options).convert(verification);
