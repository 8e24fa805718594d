type Library = Record<string, unknown>;

let made = 0;
let depth = 0;

/** A function that counts as one assertion, however many it makes inside. */
function counted<Callable extends object>(assertion: Callable): Callable {
  return new Proxy(assertion, {
    apply(target, self, args): unknown {
      if (depth++ === 0) made++;
      try {
        return Reflect.apply(target as () => unknown, self, args);
      } finally {
        depth--;
      }
    },
  });
}

const isAssertion = (name: string, value: unknown): value is object =>
  typeof value === 'function' && /^[a-z]/.test(name) && name !== 'strict';

function countMethods(library: unknown): void {
  if (Object(library) !== library) return;
  for (const [name, method] of Object.entries(library as Library)) {
    if (isAssertion(name, method)) Reflect.set(library as Library, name, counted(method));
  }
}

function countGetter(owner: object, name: string): void {
  const descriptor = Object.getOwnPropertyDescriptor(owner, name);
  if (descriptor?.get && descriptor.configurable) {
    Object.defineProperty(owner, name, { ...descriptor, get: counted(descriptor.get) });
  }
}

/** Stands in for Node's `assert` or its `strict` form, and leaves the module itself as it is. */
function countedAssert(assert: object): object {
  return new Proxy(counted(assert), {
    get(target, name): unknown {
      const value: unknown = Reflect.get(target, name);
      if (name === 'strict') return countedAssert(value as object);
      return typeof name === 'string' && Object.hasOwn(assert, name) && isAssertion(name, value)
        ? counted(value)
        : value;
    },
  });
}

/** Counts the methods of Node's `assert` for ES modules, whose imports cannot be replaced. */
function countNodeAssert(): void {
  const assert = require('assert') as Library;
  countMethods(assert);
  countMethods(assert.strict);
  (require('module') as { syncBuiltinESMExports(): void }).syncBuiltinESMExports();
}

/** Counts `expect`, `assert` and `should`, also where a set-up file has made them globals. */
function countChai(chai: Library): void {
  const globals = globalThis as Library;
  countMethods(chai.assert);
  countGetter(Object.prototype, 'should');
  countMethods(globals.should);
  const { should } = chai;
  if (typeof should === 'function') {
    Reflect.set(chai, 'should', (): unknown => {
      const methods: unknown = should();
      countMethods(methods);
      countGetter(Object.prototype, 'should');
      return methods;
    });
  }
  for (const name of ['expect', 'assert']) {
    const original = chai[name] as object;
    const replacement = counted(original);
    if (Reflect.set(chai, name, replacement)) {
      if (globals[name] === original) globals[name] = replacement;
    } else if (name === 'expect') {
      // From version 5 on the exports are fixed, and the chain's first word stands for the call.
      countGetter((chai.Assertion as { prototype: object }).prototype, 'to');
    }
  }
}

export = { countedAssert, countNodeAssert, countChai, countMethods, made: (): number => made };
