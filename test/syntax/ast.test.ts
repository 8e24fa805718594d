import { traverseFast, type Node } from '@babel/types';
import { expect, it } from 'vitest';
import { walk } from '../../src/syntax/ast.js';
import { parseSource } from '../../src/syntax/parse.js';

const samples = {
  'plain.js': `
    const { a = 1, [b]: c, ...d } = { e, f() {}, ...g }, [, h] = [, i];
    let j;
    it('', async (k, l = m) => { await n.o[p]?.(...q); });
    <R.S t u="v" w={x} {...y}>text{z}<br /><></></R.S>;`,
  'typed.tsx': `
    const a: A = b<B>(<C<D> e={f as G} />);
    const h = <T,>(i: I, j?: J): K => i!;
    class L { constructor(@m() n: N) {} }`,
  'flow.js': `
    // @flow
    const a = <T>(b: B): C %checks => d<E>((f: F));`,
};

it.each(Object.entries(samples))('walks to every node that Babel does in %s', (path, text) => {
  const { program } = parseSource(text, path);
  const expected = new Set<Node>();
  traverseFast(program, (node) => void expected.add(node));

  const reached: Node[] = [];
  walk(program, (node) => reached.push(node));

  expect([...expected].filter((node) => !reached.includes(node))).toEqual([]);
  expect(reached).toHaveLength(expected.size);
});
