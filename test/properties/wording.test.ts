// The words that only people read, and the names that they choose, have no say in a conversion.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { analyseFile, convertFile } from '../../src/convert/index.js';
import { defaultOptions } from '../../src/model/conversion.js';
import { Project } from '../../src/project/project.js';
import { manifest } from '../cli/command.js';
import { temporaryProject } from '../project/temporary-project.js';
import { component, testFile } from './generated-tests.js';

/** Words that would matter if they were code. */
const misleading = fc.constantFrom(
  'expect(spy).toHaveBeenCalledWith(event.target)',
  'expect(spy).not.toHaveBeenCalled()',
  'jest.useFakeTimers()',
  'mount(<List />, { attachTo: document.body })',
  'wrapper.debug() wrapper.instance() wrapper.unmount()',
  'await act(async () => done())',
  'const screen = render, user = container',
  'createPortal Portal Modal',
  'querySelector getByRole renderShallow',
  'import jest-enzyme from chai-enzyme',
  'toMatchSnapshot toThrow',
);

/** Checks that to edit a file and convert it is the same as to convert it and edit the result. */
function commutes<Given>(
  given: fc.Arbitrary<Given>,
  edit: (text: string, given: Given) => string,
  files = testFile,
): void {
  const root = temporaryProject({ 'package.json': manifest, 'src/List.jsx': component });
  const path = `${root}/src/List.test.jsx`;
  const environment = new Project().environmentOf(path);
  const convert = (text: string) => convertFile(analyseFile({ path, text }, environment), defaultOptions);
  const gradesOf = ({ tests }: ReturnType<typeof convert>) => tests.map(({ outcome, isPlain }) => [outcome, isPlain]);
  // The comment above a leftover quotes its code, up to some length.
  const withoutFindings = (text: string): string => text.replace(/(TODO\(enzyme-to-rtl\)).*/g, '$1');
  const property = fc.property(files, given, (input, value) => {
    const edited = edit(input, value);
    fc.pre(edited !== input);
    const [usual, other] = [convert(input), convert(edited)];
    expect(withoutFindings(other.output)).toBe(withoutFindings(edit(usual.output, value)));
    expect(gradesOf(other)).toEqual(gradesOf(usual));
  });
  fc.assert(property, { seed: 12, numRuns: 40 });
}

it('converts alike whatever the comments say', () =>
  commutes(misleading, (text, words) => text.replace(/comment \d+\./g, `$& ${words}`)));

it('converts alike whatever the titles say', () =>
  commutes(misleading, (text, words) => text.replace(/name \d+\./g, `$& ${words}`)));

// A variable called `wrapper` gets another name on purpose, so the files start with one that says nothing.
it('converts alike whatever a variable is called', () =>
  commutes(
    fc.constantFrom('x', '$root', 'portal', 'calledWith', 'toThrow', 'useFakeTimers', 'attachTo', 'debug', 'unmount'),
    (text, name) => text.replaceAll('subject', name),
    testFile.map((text) => text.replaceAll('wrapper', 'subject')),
  ));
