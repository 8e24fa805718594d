import { expect, it } from 'vitest';
import { asFactory } from '../../src/emit/factory.js';
import { mark } from '../../src/model/names.js';

const factoryOf = (options) =>
  asFactory(
    'setup',
    ['render', 'renderTracked'].map((renderer) => ({
      name: `${renderer}Setup`,
      text: `(title: string) => {
  const onSave = jest.fn(() => [1, 2]);
  const onClose = jest.fn();
  const view = ${mark}${renderer}(<Note title={title} onSave={onSave} onClose={onClose} />${options});
  return { view, onSave, onClose };
}`,
    })),
    { semicolon: ';' },
    { isTypeScript: true, path: 'Note.test.tsx' },
  )[0];

it("types the renderer's options only where the set-up function gives some", () => {
  expect(factoryOf('')).toContain(': (ui: React.ReactElement) => View)');
  expect(factoryOf(', { wrapper: Theme }')).toContain(': (ui: React.ReactElement, options?: object) => View)');
});
