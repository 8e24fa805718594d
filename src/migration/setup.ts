import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Change } from '../io/write.js';
import { SourceError } from '../syntax/source-error.js';
import { domPackageOf, fittingVersions, testingLibraryPackages } from '../packages/install-command.js';
import { managerCommand } from '../packages/package-manager.js';
import { isFile, readIfPossible } from '../project/disk.js';
import { lacksObserver, toolchainNotices } from '../project/dom.js';
import { isJestLike, type Environment } from '../project/environment.js';
import { otherRendererNotice } from '../project/other-renderers.js';
import { glob } from '../project/glob.js';
import { declaredRange, installedAt, installedVersion, majorVersion } from '../project/manifest.js';
import { UsageError } from '../failure.js';
import { beginRun } from '../run/begin.js';
import { importFirst, registerMatchers } from './register-matchers.js';
import {
  checkChanges,
  makeChanges,
  resultOf,
  runCommand,
  type PackageCommand,
  type StepOptions,
  type StepResult,
} from './step.js';

const dom = '@testing-library/dom';
const jestDom = '@testing-library/jest-dom';
const globalDom = 'global-jsdom/register';
const observer = 'mutationobserver-shim';

const takesMatchers = ({ runner }: Environment): boolean => isJestLike(runner);

/** The shim needs a `window`, so it would break a test that asks for none. */
function hasTestsWithoutDom({ root, lacksDom }: Environment): boolean {
  const asksForNone = (path: string): boolean => /@jest-environment\s+node\b/.test(readIfPossible(path) ?? '');
  return lacksDom || glob(['**/*.{js,jsx,ts,tsx}'], root).some(asksForNone);
}

/** A lockfile may keep the project's DOM library at another release than the React library gets. Yarn 1 never joins them. */
function commandsForOneDom(root: string): PackageCommand[] {
  const library = installedAt(root, '@testing-library/react');
  const [ours, theirs] = [root, library && realpathSync(library)].map((from) => from && installedVersion(from, dom));
  return ours && theirs && ours !== theirs
    ? [{ folder: root, words: managerCommand(root, 'add', [`${dom}@${theirs}`]) }]
    : [];
}

/** The DOM has to be there before Enzyme's adapter loads React, so it goes first in the file that loads the adapter. */
function planDom({ setupFiles, read }: Environment): { changes: Change[]; notices: string[] } {
  const path = setupFiles.find((file) => read(file)?.includes('enzyme-adapter'));
  if (path) return { changes: [importFirst(path, [globalDom])], notices: [] };
  return { changes: [], notices: [`No set-up file was found. Make the runner require ${globalDom} before all else.`] };
}

function planRegistration(
  environment: Environment,
  shims: readonly string[],
): { changes: Change[]; notices: string[] } {
  const { loadsJestDom, jestDomEntry } = environment;
  const wantsMatchers = !loadsJestDom && takesMatchers(environment);
  const tooOld = `${jestDom} needs a global "expect" before version 6. Until it is upgraded, converted tests do without it.`;
  const notices = wantsMatchers && !jestDomEntry ? [tooOld] : [];
  if (environment.cannotHaveDom) return planDom(environment);
  const specifiers = [...(wantsMatchers && jestDomEntry ? [jestDomEntry] : []), ...shims];
  if (specifiers.length === 0) return { changes: [], notices };
  try {
    const plan = registerMatchers(environment, specifiers);
    return typeof plan === 'string' ? { changes: [], notices: [...notices, plan] } : { changes: [plan], notices };
  } catch (error) {
    throw error instanceof SourceError ? new UsageError(`The set-up file cannot be edited: ${error.message}`) : error;
  }
}

/**
 * Installs the Testing Library packages that fit the package around `cwd`, and registers jest-dom's matchers.
 * Throws a `UsageError` where it cannot start, or the install fails; no file of the set-up has changed by then.
 */
export function setupProject(options: StepOptions = {}): StepResult {
  const { cwd, project, options: shared } = beginRun(options);
  const environment = project.environmentOf(cwd);
  const { root } = environment;
  if (!isFile(join(root, 'package.json'))) throw new UsageError(`There is no package.json in ${cwd} or above it.`);
  if (environment.otherRenderer) throw new UsageError(otherRendererNotice(environment));
  if (environment.versions.react === undefined) {
    throw new UsageError(`${root} does not depend on React. Run this in the package that has the tests.`);
  }
  if (environment.versions.react < 16) {
    throw new UsageError(
      `Testing Library needs React 16 or later, and this is React ${environment.versions.react}. Upgrade React first.`,
    );
  }

  const shims = lacksObserver(environment) && !hasTestsWithoutDom(environment) ? [observer] : [];
  const byHand = `waitFor and findBy need a MutationObserver. Install ${observer}, and require it in the set-up where there is a window.`;
  const versions = fittingVersions(environment);
  // Up to version 15 the React library brings a DOM library, and a second one would keep events out of `act`.
  const hasOtherDom =
    (environment.versions.testingLibrary ?? Number(versions['@testing-library/react'])) < 16 &&
    String(majorVersion(root, dom)) !== versions[dom];
  const wanted = [...testingLibraryPackages, ...(environment.lacksDom ? domPackageOf(environment) : []), ...shims]
    .filter((name) => name !== jestDom || takesMatchers(environment))
    .filter((name) => name !== '@testing-library/user-event' || shared.events !== 'fire-event')
    .filter((name) => !declaredRange(root, name) || (name === dom && hasOtherDom))
    .map((name) => `${name}@${versions[name]}`)
    .sort();
  const commands = wanted.length > 0 ? [{ folder: root, words: managerCommand(root, 'add', wanted) }] : [];
  const { changes, notices } = planRegistration(environment, shims);
  if (lacksObserver(environment) && shims.length === 0) notices.push(byHand);
  checkChanges(changes, root, cwd, options);

  const run = (command: PackageCommand): PackageCommand => (options.dryRun ? command : runCommand(command));
  const ran = commands.map(run);
  if (!options.dryRun || commands.length === 0) ran.push(...commandsForOneDom(root).map(run));
  // Planned again, since the config may be in the package.json that the install has changed.
  if (!options.dryRun) makeChanges(planRegistration(environment, shims).changes, root);
  return resultOf(
    changes,
    ran,
    [
      ...notices,
      ...environment.notices,
      ...toolchainNotices({
        ...environment,
        canWait: true,
        lacksDom: environment.lacksDom && !environment.cannotHaveDom,
      }),
    ],
    cwd,
  );
}
