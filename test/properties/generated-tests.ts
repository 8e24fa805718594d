import fc from 'fast-check';

export const component = `import React from 'react';

export const Row = ({ label, onPick }) => <li onClick={onPick}>{label}</li>;

export class List extends React.Component {
  state = { picks: 0 };
  pick = () => this.setState({ picks: this.state.picks + 1 });

  render() {
    return (
      <section className="list">
        <h2>{this.props.title}</h2>
        <Row label="One" onPick={this.pick} />
        <button onClick={this.pick}>Pick</button>
      </section>
    );
  }
}
`;

/** `COMMENT` and `NAME` become a text that is unique in the file. `GAP` is nothing, or a comment inside a statement. */
const converting = [
  `expect(wrapper.find('h2')GAP.text()).toBe('Hi');`,
  `expect(wrapper.find(GAP'button')).toHaveLength(1);`,
  `expect(wrapper.find('.missing').exists()GAP).toBe(false);`,
  `expect(GAPwrapper.find(Row).prop('label')).toBe('One');`,
  `expect(wrapper.state('picks')).toBeLessThan(GAP99);`,
  `expect(wrapper).toMatchSnapshot();`,
  `wrapper.find('button')GAP.simulate('click');`,
  `wrapper.find(Row).prop('onPick')(GAP);`,
  `wrapper.setProps({ GAPtitle: 'Hi' });`,
  `wrapper.update(GAP);`,
  `wrapper.find('button').forEach((each) => GAPexpect(each.text()).toBe(\`Pick\`));`,
  `expect('naïve 🙂').toHaveLength(8);`,
];
const refused = [`expect(wrapper.debug()GAP).toContain('Hi');`, `expect(wrapper.root()).toHaveLength(1);`];

type Lines = readonly string[];

const indented = (lines: Lines): Lines => lines.map((line) => line && `  ${line}`);
const block = (head: string, body: Lines): Lines => [`${head}() => {`, ...indented(body), '});'];
const often = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>): fc.Arbitrary<T> =>
  fc.oneof({ arbitrary: usual, weight: 5 }, { arbitrary: rare, weight: 1 });

const gap = often(fc.constant(''), fc.constant('/* COMMENT */'));
const above = often<Lines>(fc.constant([]), fc.constantFrom(['// COMMENT'], ['/* COMMENT */'], ['']));
const behind = often(fc.constant(''), fc.constant(' // COMMENT'));

const commented = (code: fc.Arbitrary<string>): fc.Arbitrary<Lines> =>
  fc
    .tuple(above, code, gap, behind)
    .map(([before, line, inside, after]) => [...before, line.replace('GAP', inside) + after]);

const rendering = (start: string): fc.Arbitrary<Lines> =>
  commented(fc.constantFrom('mount', 'shallow').map((name) => `${start} = ${name}(GAP<List title="Hi" />);`));

const statements = fc
  .array(commented(often(fc.constantFrom(...converting), fc.constantFrom(...refused))), { minLength: 1, maxLength: 3 })
  .map((all) => all.flat());

const test = (start: fc.Arbitrary<Lines>): fc.Arbitrary<Lines> =>
  fc
    .tuple(above, fc.constantFrom('it', 'test', 'it.skip'), start, statements)
    .map(([before, name, first, rest]) => [...before, ...block(`${name}('NAME', `, [...first, ...rest])]);

const several = (item: fc.Arbitrary<Lines>): fc.Arbitrary<Lines> =>
  fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.flatMap((lines) => ['', ...lines]).slice(1));

const suite = (body: fc.Arbitrary<Lines>): fc.Arbitrary<Lines> =>
  fc.tuple(above, body).map(([before, lines]) => [...before, ...block(`describe('NAME', `, lines)]);

const ownTest = test(rendering('const wrapper'));
const sharingTest = test(fc.constant([]));
const withHook = fc
  .tuple(
    commented(fc.constant('let wrapper;')),
    rendering('wrapper'),
    several(often(sharingTest, suite(several(sharingTest)))),
  )
  .map(([variable, hook, tests]) => [...variable, '', ...block('beforeEach(', hook), '', ...tests]);

const enzymeImport = fc.constantFrom(
  `import { mount, GAPshallow } from 'enzyme';`,
  `const { mount, shallow } = require('enzyme');`,
);

const styles = fc.subarray<(text: string) => string>([
  (text) => text.replaceAll("'", '"'),
  (text) => text.replace(/;(?= \/\/|$)/gm, ''),
  (text) => text.replace(/^ +/gm, (spaces) => '\t'.repeat(spaces.length / 2)),
  (text) => text.replaceAll('\n', '\r\n'),
]);

/** An Enzyme test file for `component`, with comments, hooks and leftovers, in one of several styles. */
export const testFile: fc.Arbitrary<string> = fc
  .tuple(
    commented(enzymeImport),
    often(several(fc.oneof(ownTest, suite(several(ownTest)), suite(withHook))), withHook),
    styles,
  )
  .map(([imports, body, changes]) => {
    const lines = [...imports, `import React from 'react';`, `import { List, Row } from './List';`, '', ...body, ''];
    let count = 0;
    const text = lines.join('\n').replace(/COMMENT|NAME/g, (kind) => `${kind.toLowerCase()} ${count++}.`);
    return changes.reduce((styled, change) => change(styled), text);
  });
