import { defineConfig } from 'vitest/config';

/** These need a browser or the npm registry, or try each runner and each React in turn. */
const wide = [
  'test/{browser,example}/*.test.ts',
  'test/cli/package.test.ts',
  'test/fixtures/{mocha-sinon,upgrade}.test.ts',
  'test/prove/prove.test.ts',
  'test/reporters/html.test.ts',
  'test/verify/{check,command-line,guard,judges,resident,snapshots}.test.ts',
];

export default defineConfig({
  test: {
    // Many tests start the command or a test runner as a process.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // They mostly wait for those processes, so two files run at once even on two cores.
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        test: { name: 'core', include: ['test/**/*.test.ts'], exclude: [...wide, '**/node_modules/**'] },
      },
      { extends: true, test: { name: 'wide', include: wide } },
    ],
  },
});
