import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Many tests start the command or a test runner as a process.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // They mostly wait for those processes, so two files run at once even on two cores.
    maxWorkers: 2,
  },
});
