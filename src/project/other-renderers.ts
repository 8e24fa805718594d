import { relative } from 'node:path';
import type { Environment, OtherRenderer } from './environment.js';
import { declaredRange, rangeIn, readManifest } from './manifest.js';
import type { RunnerConfig } from './runner-config.js';

const libraries: Readonly<Record<OtherRenderer, string>> = {
  'React Native': '@testing-library/react-native',
  Preact: '@testing-library/preact',
  Inferno: 'inferno-test-utils',
};

/** What a package's tests render with, where that is not React DOM. Its Enzyme adapter or its Jest preset shows it. */
export function otherRendererOf(root: string, { settings }: RunnerConfig): OtherRenderer | undefined {
  const has = (name: string): boolean => declaredRange(root, name) !== undefined;
  if (has('enzyme-adapter-preact-pure') || has('enzyme-adapter-preact')) return 'Preact';
  if (has('enzyme-adapter-inferno')) return 'Inferno';
  const preset = String(settings.preset);
  if (/react-native-web|jest-expo\/web/.test(preset)) return undefined;
  // A library may name React Native as a peer, and test its web side.
  const { dependencies, devDependencies } = readManifest(root) ?? {};
  const isApp =
    rangeIn({ dependencies, devDependencies }, 'react-native') && !has('react-native-web') && !has('react-dom');
  return isApp || /react-native|jest-expo/.test(preset) ? 'React Native' : undefined;
}

/** Says what can be done in such a package. */
export function otherRendererNotice({ root, otherRenderer = 'React Native' }: Environment): string {
  const place = relative(process.cwd(), root).replaceAll('\\', '/') || 'this package';
  return (
    `The tests of ${place} render with ${otherRenderer}. enzyme-to-rtl writes tests for React DOM only, so it changes nothing ` +
    `there: move them to ${libraries[otherRenderer]} by hand. "enzyme-to-rtl check" still counts their use of Enzyme.`
  );
}
