import { describe, expect, it } from 'vitest';
import { convertFile } from '../../src/convert/index.js';
import { defaultOptions } from '../../src/model/conversion.js';
import { Bans, statementAt, type Miss } from '../../src/verify/blame.js';
import { copyMark } from '../../src/verify/runner/journal.js';
import { analysisOf, mounted } from '../convert/converting.js';

const test = mounted(`expect(wrapper.find('h2').text()).toBe('Draft');
  wrapper.find('button').simulate('click');
  expect(wrapper.find('input').prop('disabled')).toBeFalsy();
  wrapper.find('h2').simulate('mouseEnter');`);

/** A test under revision. `fail` makes its present form miss at the line that has some text, and gives the next form. */
function revised() {
  const [analysis, bans] = [analysisOf(test), new Bans()];
  const convert = () => convertFile(analysis, defaultOptions, { bans: new Map([[0, bans.all]]) });
  function fail(at: string | undefined, message: string, miss?: Partial<Miss>): string {
    const { output, ruleUses } = convert();
    const line = output.split('\n').findIndex((text) => at && text.includes(at)) + 1;
    const error = `${message}\n    at Object.<anonymous> (/app/${copyMark}a.test.jsx:${line}:3)`;
    bans.after({ error, ...miss }, message, statementAt('a.test.jsx', output, error))(ruleUses!.get(0)!);
    return convert().output;
  }
  return { first: convert().output, fail };
}

describe('a failure', () => {
  it('of a query bans that query alone', () => {
    const { first, fail } = revised();
    expect(first).toMatch(/getByRole\('heading'[^]*user\.click\(screen\.getByRole\('button'[^]*user\.hover\(screen/);

    const second = fail('toHaveTextContent', 'Unable to find an accessible element');

    expect(second).toMatch(/querySelector\('h2'\)[^]*user\.click\(screen\.getByRole\('button'[^]*user\.hover\(screen/);
  });

  it('of a query bans its rule where the statement has taken another matcher since', () => {
    const use = {
      code: "screen.getByTestId('pager').tagName.toLowerCase().should.equal('div');",
      start: 9,
      place: 'body',
    };
    const uses = [
      { ...use, rule: 'real-render', ban: 'real-render 5', code: 'render(<Pager />);', start: 0 },
      { ...use, rule: 'test-id', ban: 'test-id 5', onlyChecks: true },
    ];
    const error = 'Unable to find an element by: [data-testid="pager"]';

    const next = new Bans().after({ error }, error, "screen.getByTestId('pager').should.be.a.tagName('div');");

    expect(next(uses)).toEqual(['test-id 5']);
  });

  it('of a check bans the actions before it, and none after it', () => {
    const output = revised().fail('toBeEnabled', 'Received element is not enabled');

    expect(output).toContain('fireEvent.click(screen.getByRole');
    expect(output).toContain('user.hover(');
  });

  it('that names no statement suspects every step', () => {
    expect(revised().fail(undefined, 'It made 1 assertion where it had made 2.')).not.toContain('user.');
  });

  it('that stays the same lifts the ban that was of no help', () => {
    const { fail } = revised();
    fail('toBeEnabled', 'Unable to find an accessible element');

    const output = fail('toBeEnabled', 'Unable to find an accessible element');

    expect(output).toContain('user.click(');
    expect(output).toContain("querySelector('input')");
  });
});
