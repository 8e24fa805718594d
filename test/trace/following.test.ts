import { describe, expect, it } from 'vitest';
import { runsOf } from '../../src/trace/suites.js';
import { imports, looksOf, lostIn, traceOf } from './tracing.js';

describe('Enzyme is found', () => {
  const files = {
    'whole.js': "module.exports = require('enzyme');",
    'spread.js': "module.exports = { ...require('enzyme'), more: 1 };",
  };

  it.each([
    "import E = require('enzyme'); const draw = E.mount;",
    "const { mount: draw } = await import('enzyme');",
    "const { mount: draw } = jest.requireActual('enzyme');",
    "const draw = require('enzyme/build/mount.js').default;",
    "const require = createRequire(import.meta.url); const draw = require('enzyme').mount;",
    "import { mount as draw } from './whole';",
    "import { mount as draw } from './spread';",
  ])('%s', (head) => {
    expect(looksOf(traceOf(`${head} it('t', () => { draw(<i />); });`, files, 'a.test.tsx'))).toEqual(['mount i']);
  });

  it('behind a package that renders with it', () => {
    const trace = traceOf(`import { createShallow } from '@material-ui/core/test-utils';
      const draw = createShallow({ dive: true });
      it('draws', () => { draw(<i />); });
      it('does not', () => {});`);
    expect(lostIn(trace)).toEqual([['draw(<i />)', ['draws']]]);
  });
});

it.each([
  'later().then((made) => made.text())',
  'later().catch(() => {}).then((made) => ({ made })).then(({ made }) => made.text())',
  '(await new Promise((resolve) => setTimeout(() => resolve(mount(<i />))))).text()',
  "mount(<i />).reduce((all, item) => all + item.text(), '')",
])('follows a wrapper through %s', (code) => {
  const trace = traceOf(`${imports}const later = async () => mount(<i />); it('t', async () => { ${code}; });`);
  expect([...trace.invocations.values()].flat().map(({ name }) => name)).toContain('text');
  expect([...trace.escapes.keys()]).toEqual([]);
});

describe('a test that does much work', () => {
  it.each([
    'const all = []; for (let a = 0; a < 40; a++) for (let b = 0; b < 40; b++) for (let c = 0; c < 40; c++) all.push({ a });',
    'let all = [1]; for (let a = 0; a < 20; a++) all = [...all, ...all];',
    'let all = [1]; for (let a = 0; a < 30; a++) all = all.concat(all);',
    'const grow = (n) => (n ? grow(n - 1) + grow(n - 1) : 1); const all = { length: grow(30) };',
    'const all = { length: 0 }; for (let a = 0; a < 1000; a++) all.length++;',
  ])('is followed to its end, without a guess at the result: %s', (work) => {
    const trace = traceOf(`${imports}it('t', () => { ${work} mount(<Tag name={all.length} />); });`);
    expect(runsOf(trace.file)[0]!.unfinished).toBeUndefined();
    expect(looksOf(trace)[0]).toMatch(/^mount Tag\(b\([…?]\)\)$/);
  });

  it('counts as using the helpers that it names, where it cannot be followed', () => {
    const steps = Array.from({ length: 20 }, (_, n) => `const f${n} = () => { f${n + 1}(); f${n + 1}(); };`).join('\n');
    const trace = traceOf(`${imports}${steps} const f20 = () => {};
      const draw = () => mount(<i />);
      it('light', () => { draw(); });
      it('heavy', () => { f0(); draw(); });
      it('heavy without Enzyme', () => { f0(); });`);
    expect(lostIn(trace)).toEqual([["it('heavy', () => { ", ['heavy']]]);
    expect(trace.momentsAt(trace.trees[0]!.site).map(({ run }) => run?.title)).toEqual(['light', 'heavy']);
  });
});

describe('a branch', () => {
  it.each([
    'return deep ? mount(<i />) : shallow(<i />);',
    'if (!deep) return shallow(<i />); return mount(<i />);',
    'switch (deep) { case true: return mount(<i />); default: return shallow(<i />); }',
  ])('that no test takes is followed in the first test alone: %s', (body) => {
    const trace = traceOf(
      `${imports}function draw(deep) { ${body} } it('a', () => { draw(); }); it('b', () => { draw(); });`,
    );
    expect(trace.trees.map(({ run, renderer }) => `${run?.title} ${renderer}`).sort()).toEqual([
      'a mount',
      'a shallow',
      'b shallow',
    ]);
    expect(lostIn(trace)).toEqual([]);
  });

  it('with a use that cannot be followed concerns only the tests that take it', () => {
    const trace =
      traceOf(`${imports}function draw(pressed) { const made = mount(<i />); if (pressed) other.simulate('click'); return made; }
      it('a', () => { draw(); }); it('b', () => { draw(true); });`);
    expect(lostIn(trace)).toEqual([["other.simulate('clic", ['b']]]);
  });
});

describe('a rendering', () => {
  const render = (component: string, renderer = 'shallow'): ReturnType<typeof traceOf> =>
    traceOf(`${imports}import { useThing } from 'a-package';
      const Late = React.lazy(() => import('./Late'));
      const useStart = (work) => React.useLayoutEffect(() => void work(), []);
      const Subject = ${component};
      it('t', () => { ${renderer}(<Subject />); });`);
  const waiting = (child: string): string => `() => <React.Suspense fallback={<hr />}>${child}</React.Suspense>`;

  it('shows the fallback only beside what may suspend', () => {
    expect(looksOf(render(waiting('<p />'), 'mount'))).toEqual(['mount Subject(Suspense(p))']);
    expect(looksOf(render(waiting('<Late />'), 'mount'))).toEqual(['mount Subject(Suspense(… hr?))']);
    expect(looksOf(render(waiting('<Late />')))).toEqual(['shallow Suspense(lazy)']);
  });

  it.each([
    ['hasLazy', waiting('<Late />'), waiting('<p />')],
    [
      'effectsMatter',
      '() => { useStart(() => window.focus()); return null; }',
      '() => { useStart(() => {}); return null; }',
    ],
    ['hasUnknownHooks', '() => useThing()', '() => React.useState(null)[0]'],
    ['takesSecondParameter', '(props, ref) => <i ref={ref} />', 'React.forwardRef((props, ref) => <i ref={ref} />)'],
  ] as const)('says whether it %s', (fact, yes, no) => {
    expect([yes, no].map((component) => Boolean(render(component).trees[0]!.renderings[0]![fact]))).toEqual([
      true,
      false,
    ]);
  });

  it('says which elements have a key', () => {
    const [list] = render('() => <ul><li key="a" /><li /></ul>').trees[0]!.renderings[0]!.roots;
    expect(list!.children.map(({ hasKey }) => hasKey)).toEqual([true, false]);
  });
});

it.each([
  ['(event) => setName(event.target.value)', true],
  ['({ currentTarget: { value } }) => { setState((old) => ({ ...old, value })); onChange(value); }', true],
  ['(event) => { const { value } = event.target; props.onChange({ name: value }); }', true],
  ['(event) => setName(event.target.value.trim())', false],
  ['(event) => setName(Number(event.target.value))', false],
  ['({ target }) => { if (target.value) setName(target.value); }', false],
  ['(event) => onChange(event)', false],
])('says whether %s keeps the value', (handler, keepsValue) => {
  const [input] = traceOf(`${imports}it('t', () => { mount(<input onChange={${handler}} />); });`).trees[0]!
    .renderings[0]!.roots;
  expect(input!.props.onChange).toHaveProperty('keepsValue', keepsValue);
});
