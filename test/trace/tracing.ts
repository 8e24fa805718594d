import { join } from 'node:path';
import type { TreeNode } from '../../src/model/tree.js';
import { environmentOf } from '../../src/project/project.js';
import { Source } from '../../src/syntax/source.js';
import { traceFile } from '../../src/trace/index.js';
import type { Trace } from '../../src/trace/trace.js';
import { temporaryProject, type Files } from '../project/temporary-project.js';

export const imports = `import React from 'react';
import { mount, shallow } from 'enzyme';
const Tag = ({ name }) => <b>{name}</b>;
`;

/** Follows a test file in a package of its own. */
export function traceOf(text: string, files: Files = {}, name = 'a.test.jsx'): Trace {
  const path = join(temporaryProject({ 'package.json': {}, ...files, [name]: text }), name);
  return traceFile(new Source(path, text), environmentOf(path));
}

const outline = ({ kind, name, doubt, children }: TreeNode): string =>
  `${kind === 'unseen' ? '…' : name}${doubt ? '?' : ''}${children.length > 0 ? `(${children.map(outline).join(' ')})` : ''}`;

/** How each tree first looked. */
export const looksOf = ({ trees }: Trace): string[] =>
  trees.map(({ renderer, renderings }) => `${renderer} ${renderings[0]!.roots.map(outline).join(' ')}`);

/** The code of each use that was not followed, with the titles of the tests that reach it. */
export const lostIn = ({ lost, source }: Trace): [string, (string | undefined)[]][] =>
  [...lost].map(([node, moments]) => [source.slice(node).slice(0, 20), moments.map(({ run }) => run?.title)]);
