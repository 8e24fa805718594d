import type { SourceFile } from '../convert/index.js';
import type { RecordingPlan, Verification } from '../evidence/evidence.js';
import type { Decoded } from '../io/encoding.js';
import type { FileConversion } from '../model/conversion.js';
import type { Environment } from '../project/environment.js';

/** A file that may use Enzyme, as it was read. */
export interface InputFile {
  readonly path: string;
  readonly original: Decoded;
  readonly environment: Environment;
}

/** A file that has been analysed, and can be converted any number of times. */
export interface OpenFile {
  /** The text that the plan is of. It has the bodies of short helpers in the place of their calls. */
  readonly text: string;
  readonly plan: RecordingPlan;
  /** A text of the file that asks the runner for a DOM, where it would have none. */
  withDom?(text: string): string;
  convert(verification?: Verification): Promise<FileConversion>;
}

/** What verification asks of the conversion. It opens each file once. */
export interface Engine<Options> {
  open(file: SourceFile, environment: Environment, options: Options): OpenFile;
}
