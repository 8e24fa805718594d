import { specifiersIn } from '../project/may-use-enzyme.js';
import type { Source } from '../syntax/source.js';
import { addedMethodsIn } from '../syntax/wrapper-methods.js';
import { makeClosure } from './functions.js';
import { load, modulesOf, moduleText } from './modules.js';
import type { Closure, Machine } from './types.js';

/** The methods that a file's imports and its set-up put on the prototypes of Enzyme's wrappers. */
export function addedMethodsFor(machine: Machine, source: Source): Map<string, Closure> {
  const { environment } = machine;
  const importsOf = (path: string, text = moduleText(environment, path) ?? ''): string[] =>
    specifiersIn(text).flatMap((specifier) => environment.resolve(specifier, path) ?? []);
  const { setupFiles } = environment;
  const paths = [
    ...setupFiles,
    ...setupFiles.flatMap((path) => importsOf(path)),
    ...importsOf(source.path, source.text),
  ];
  const methods = new Map<string, Closure>();
  for (const path of paths.filter((each) => moduleText(environment, each)?.includes('Wrapper.prototype'))) {
    const module = load(machine, path);
    if (!module) continue;
    for (const { name, value, isShallow } of addedMethodsIn(module.program.body)) {
      const closure = makeClosure(machine, value, module.scope);
      const home = { path, exported: name, members: [], methodOf: isShallow ? 'shallow' : 'mount' } as const;
      modulesOf(environment).homes.set(closure, home);
      methods.set(name, closure);
    }
  }
  return methods;
}
