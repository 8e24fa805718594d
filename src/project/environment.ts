export type Runner = 'jest' | 'vitest' | 'mocha' | 'jasmine' | 'karma' | 'tape' | 'ava' | 'unknown';

/** Jest and Vitest give each file its own modules and DOM, and take jest-dom's matchers. Other runners do neither. */
export const isJestLike = (runner: Runner): boolean => runner === 'jest' || runner === 'vitest';

/** Where no runner was found, tests are written as for Jest. */
export const mayBeJestLike = (runner: Runner): boolean => runner === 'unknown' || isJestLike(runner);

export type OtherRenderer = 'React Native' | 'Preact' | 'Inferno';

/** Where a global that tests use comes from: `global.mount = Enzyme.mount` is `{ module: 'enzyme', name: 'mount' }`. */
export interface GlobalSource {
  /** A package name, or the absolute path of a module of the project. */
  readonly module: string;
  /** An export of that module; `default`; or `*` for the module itself. */
  readonly name: string;
}

/** Options that stand in for config which cannot be read. Relative paths start at the package's root. */
export interface EnvironmentOverrides {
  readonly runner?: Runner;
  readonly testIdAttribute?: string;
  readonly helperFile?: string;
  /** The project's function that renders an element inside the app's providers. */
  readonly renderHelper?: GlobalSource;
  readonly globals?: Readonly<Record<string, GlobalSource>>;
  /** From the start of a specifier to a folder or file: `{ '~': 'src' }`. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** Set-up files to read besides those that the runner's config names. */
  readonly setupFiles?: readonly string[];
}

/** Versions as `major.minor`. Compare them with `isAtLeast`. */
export interface Libraries {
  /** `@testing-library/react`, and the copy of `@testing-library/dom` that it loads. */
  readonly react: string;
  readonly dom: string;
  readonly userEvent: string;
  readonly jestDom: string;
  /** Absent under another runner. */
  readonly jest?: string;
  /** The major version of jsdom, given only up to Jest 24, where it may be too old for the libraries. */
  readonly jsdom?: number;
}

/** Whether `major.minor` is that version or a later one. */
export function isAtLeast(version: string, least: string): boolean {
  const [[major = 0, minor = 0], [leastMajor = 0, leastMinor = 0]] = [version, least].map((text) =>
    text.split('.').map(Number),
  ) as [number[], number[]];
  return major > leastMajor || (major === leastMajor && minor >= leastMinor);
}

/** What a conversion needs to know about the package that a file belongs to. All of it is read; nothing is run. */
export interface Environment {
  readonly root: string;
  readonly runner: Runner;
  /** Set where the tests do not render with React DOM, and so cannot be converted. */
  readonly otherRenderer?: OtherRenderer;
  /** Major versions, installed or else declared. Absent where the package has neither. */
  readonly versions: {
    readonly react?: number;
    readonly testingLibrary?: number;
    readonly userEvent?: number;
    readonly jestDom?: number;
  };
  /** What converted tests will run on: as installed, or else as `setup` would install. */
  readonly libraries: Libraries;
  /** `expect`, `afterEach` and the like are globals. Otherwise they come from `@jest/globals` or `vitest`. */
  readonly injectsGlobals: boolean;
  /** Jest's `testEnvironment`, from its command or its config. */
  readonly testEnvironment: string | undefined;
  /** `waitFor` and `findBy…` exist and run: the DOM library has them, and jsdom has a `MutationObserver`. */
  readonly canWait: boolean;
  /** The import that registers jest-dom's matchers. Undefined where none can, so only the set-up may provide them. */
  readonly jestDomEntry: string | undefined;
  /** TypeScript knows jest-dom's matchers in a test that does not import them itself. */
  readonly seesJestDomTypes: boolean;
  /** `afterEach` is a global, and each file has its own modules, so Testing Library cleans up by itself. */
  readonly cleansUp: boolean;
  /** Neither the runner nor the set-up gives tests a DOM, as far as their config shows. */
  readonly lacksDom: boolean;
  /** Nor could they have one: the runner has none to ask for, and the package depends on none. */
  readonly cannotHaveDom: boolean;
  /** The set-up registers these matchers for every test. */
  readonly loadsJestDom: boolean;
  readonly loadsJestEnzyme: boolean;
  readonly loadsChaiDom: boolean;
  readonly chaiDomHasTagName: boolean;
  /** The set-up extends wrappers with `@commercetools/enzyme-extensions`. */
  readonly loadsEnzymeExtensions: boolean;
  /** The package depends on chai-enzyme, which gives some of Chai's own words another meaning. */
  readonly hasChaiEnzyme: boolean;
  /** The config or the set-up turns fake timers on for every test. */
  readonly fakeTimers: boolean;
  /** The runner may take from each mock function what it does, before every test. */
  readonly resetsMocks: boolean;
  /** The DOM lacks something that user-event needs, or the set-up replaces it, such as `document.createRange` or `getSelection`. */
  readonly breaksUserEvent: boolean;
  /** It does so only by assigning `document.createRange`, which a test file can undo for itself. */
  readonly stubsRange: boolean;
  /** Babel compiles an `async` function to code that does not run here. */
  readonly lacksAsync: boolean;
  /** `Enzyme.configure({ disableLifecycleMethods: true })`. */
  readonly disablesLifecycleMethods: boolean;
  readonly testIdAttribute: string;
  /** Globals that are Enzyme's functions or the project's helpers around them. */
  readonly globals: Readonly<Record<string, GlobalSource>>;
  /** Where the generated helper file is or will be: an absolute path that ends in `.js` or `.ts`. */
  readonly helperFile: string;
  /** The project's function that renders an element inside the app's providers, where it has one. */
  renderHelper(): GlobalSource | undefined;
  /** The folder that the runner starts in: the root, or the monorepo's where that holds the config. */
  readonly runRoot: string;
  /** The folder that this environment holds for: the root, or that of one of Jest's `projects` inside it. */
  readonly scope: string;
  /** The runner's config file, which may be a package.json. */
  readonly configFile?: string;
  /** The project's own set-up files and the modules that they import. */
  readonly setupFiles: readonly string[];
  /** What could not be read, each with the option that stands in for it. */
  readonly notices: readonly string[];
  /** The absolute path of a module of the project. Packages in `node_modules` and assets give undefined. */
  resolve(specifier: string, importer: string): string | undefined;
  /** The decoded text of a module, or undefined where it cannot be read. */
  read(path: string): string | undefined;
  /** Whether a module of the project imports Enzyme, itself or through a few re-exports and test helpers. */
  reachesEnzyme(path: string): boolean;
  /** Of a specifier that leads to no module of the project: it leads nowhere, or to a package that is built on Enzyme. */
  doubtAbout(specifier: string): 'unknown' | 'enzyme-package' | undefined;
  /** The one value that `create` gives in this run, whichever environment asks. Caches live here, not in modules. */
  perRun<Value>(create: () => Value): Value;
}
