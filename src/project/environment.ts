export type Runner = 'jest' | 'vitest' | 'mocha' | 'jasmine' | 'unknown';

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
  readonly globals?: Readonly<Record<string, GlobalSource>>;
  /** From the start of a specifier to a folder or file: `{ '~': 'src' }`. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** Set-up files to read besides those that the runner's config names. */
  readonly setupFiles?: readonly string[];
}

/** What a conversion needs to know about the package that a file belongs to. All of it is read; nothing is run. */
export interface Environment {
  readonly root: string;
  readonly runner: Runner;
  /** Major versions, installed or else declared. Absent where the package has neither. */
  readonly versions: {
    readonly react?: number;
    readonly testingLibrary?: number;
    readonly userEvent?: number;
    readonly jestDom?: number;
  };
  /** `afterEach` is a global, and each file has its own modules, so Testing Library cleans up by itself. */
  readonly cleansUp: boolean;
  /** Neither the runner nor the set-up gives tests a DOM, as far as their config shows. */
  readonly lacksDom: boolean;
  /** The set-up registers these matchers for every test. */
  readonly loadsJestDom: boolean;
  readonly loadsJestEnzyme: boolean;
  readonly loadsChaiDom: boolean;
  /** The set-up extends wrappers with `@commercetools/enzyme-extensions`. */
  readonly loadsEnzymeExtensions: boolean;
  /** The package depends on chai-enzyme, which gives some of Chai's own words another meaning. */
  readonly hasChaiEnzyme: boolean;
  /** The config or the set-up turns fake timers on for every test. */
  readonly fakeTimers: boolean;
  /** The set-up replaces something that user-event needs, such as `document.createRange` or `getSelection`. */
  readonly breaksUserEvent: boolean;
  /** `Enzyme.configure({ disableLifecycleMethods: true })`. */
  readonly disablesLifecycleMethods: boolean;
  readonly testIdAttribute: string;
  /** Globals that are Enzyme's functions or the project's helpers around them. */
  readonly globals: Readonly<Record<string, GlobalSource>>;
  /** Where the generated helper file is or will be: an absolute path that ends in `.js` or `.ts`. */
  readonly helperFile: string;
  /** The folder that the runner starts in: the root, or the monorepo's where that holds the config. */
  readonly runRoot: string;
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
}
