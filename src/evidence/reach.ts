import type { Node } from '@babel/types';
import { remembered } from '../collections/remembered.js';
import { closest, functionAround } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import { runsOf } from '../trace/suites.js';
import type { Moment, Trace } from '../trace/trace.js';
import type { Suite } from '../trace/types.js';

/** Tells which tests run which code. */
export class Reach {
  /** A suite whose tests another module declares goes with the tests around it. */
  private readonly testsIn: (suite: Suite) => Block[] = remembered((suite: Suite) => {
    const own = [...new Set(runsOf(suite).map(({ test }) => test))];
    const calls = own.length === 0 ? [...this.trace.sharedCalls.values()].flat() : [];
    return suite.parent && calls.some((call) => call.suite === suite) ? this.testsIn(suite.parent) : own;
  });

  private readonly usersIn = remembered((suite: Suite) => {
    const users = runsOf(suite).filter(({ trees }) => [...trees].some((tree) => !tree.run && tree.suite === suite));
    return users.length > 0 ? users.map(({ test }) => test) : this.testsIn(suite);
  });

  private readonly callersOf = remembered((owner: Node | undefined) => {
    const moments = owner ? (this.trace.callers.get(owner) ?? []) : [{ suite: this.trace.file, isRunning: false }];
    return [...new Set(moments.flatMap((moment) => this.testsAt(moment)))];
  });

  private readonly alone = remembered((test: Block) => [test]);

  constructor(private readonly trace: Trace) {}

  /** The tests on whose behalf something happened. */
  testsAt({ run, suite, isRunning }: Moment): readonly Block[] {
    return run ? this.alone(run.test) : isRunning ? this.testsIn(suite) : this.usersIn(suite);
  }

  /** The tests that run the function around a node. */
  testsReaching(node: Node): readonly Block[] {
    return this.callersOf(functionAround(node));
  }

  /** The same, but for a function that nobody was seen to call, the tests around it; for a test's table, that test. */
  readonly testsNear: (node: Node) => readonly Block[] = remembered((node: Node) => {
    const owner = functionAround(node);
    const block = this.trace.source.blocks.get(
      closest(node, (above) => above === owner || this.trace.source.blocks.has(above)) ?? node,
    );
    if (block?.kind === 'test') return this.alone(block);
    return !owner || this.trace.callers.has(owner) ? this.callersOf(owner) : this.testsNear(owner);
  });

  /** All the tests of the suites whose body a node is in. */
  testsAround(node: Node): readonly Block[] {
    const owner = functionAround(node);
    const moments = owner ? this.trace.callers.get(owner) : [{ suite: this.trace.file }];
    if (!moments) return owner ? this.testsAround(owner) : [];
    return [...new Set(moments.flatMap((moment) => this.testsAt({ ...moment, isRunning: true })))];
  }
}
