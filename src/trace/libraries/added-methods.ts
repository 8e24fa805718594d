import { specifiersIn } from '../../project/may-use-enzyme.js';
import type { Source } from '../../syntax/source.js';
import { addedMatchersIn, addedMethodsIn } from '../../syntax/wrapper-methods.js';
import { load, modulesOf, moduleText } from '../modules.js';
import type { Closure, Machine, Value } from '../types.js';
import { is } from '../values.js';

/** The matchers in what `expect.extend` is given. */
export const matchersIn = (object: Value): [string, Closure][] =>
  [...(is(object, 'object') ? object.fields : [])].flatMap(([name, field]) =>
    is(field, 'closure') ? [[name, field] as [string, Closure]] : [],
  );

/** The methods that a file's imports and its set-up add to Enzyme's wrappers, and as `expect.toShow` to `expect`. */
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
  for (const path of paths.filter((each) =>
    /Wrapper\.prototype|expect\.extend/.test(moduleText(environment, each) ?? ''),
  )) {
    const module = load(machine, path);
    if (!module) continue;
    for (const { name, assigned, isShallow } of addedMethodsIn(module.program.body)) {
      const closure = machine.evaluate(assigned, module.scope);
      if (!is(closure, 'closure')) continue;
      const home = { path, exported: name, members: [], methodOf: isShallow ? 'shallow' : 'mount' } as const;
      modulesOf(environment).homes.set(closure, home);
      methods.set(name, closure);
    }
    for (const { object, exported } of addedMatchersIn(module.program.body)) {
      for (const [name, closure] of matchersIn(machine.evaluate(object, module.scope))) {
        const { homes } = modulesOf(environment);
        if (!homes.has(closure)) homes.set(closure, { path, exported, members: [name] });
        methods.set(`expect.${name}`, closure);
      }
    }
  }
  return methods;
}
