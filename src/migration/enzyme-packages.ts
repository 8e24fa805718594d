import { packageOf } from '../project/resolver.js';

/** Enzyme, its adapters, serializers, matchers and types. Tools that only have it in their name are not among them. */
export function isEnzymePackage(specifier: string): boolean {
  const name = packageOf(specifier.replace(/^.*node_modules\//, ''));
  return (
    /^(@[\w.-]+\/)?([\w.-]+[-_])?enzyme(-[\w.-]+)?$/.test(name) &&
    !/enzyme-to-rtl|(^|\/)(eslint|babel)-(plugin|config|preset)/.test(name)
  );
}
