// tape lets an error in one test end the process. Here it fails that test, so that one run shows every fault.
interface Test {
  readonly ended: boolean;
  run(this: Test): void;
  fail(message: string): void;
  end(): void;
}

type Load = (this: unknown, name: string, ...rest: unknown[]) => { Test?: { prototype: Test } } | undefined;

const modules = require('node:module') as { _load: Load };
const load = modules._load;
const patched = new WeakSet<Test>();

modules._load = function (name, ...rest): ReturnType<Load> {
  const loaded = load.call(this, name, ...rest);
  const prototype = name === 'tape' ? loaded?.Test?.prototype : undefined;
  if (!prototype || patched.has(prototype)) return loaded;
  patched.add(prototype);
  const { run } = prototype;
  prototype.run = function (): void {
    try {
      run.call(this);
    } catch (error) {
      this.fail(String(error).split('\n')[0] ?? '');
      if (!this.ended) this.end();
    }
  };
  return loaded;
};

export = {};
