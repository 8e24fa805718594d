import { expect, it } from 'vitest';
import { conversionOf } from './converting.js';

const converted = (renderer, options, argument = 'options') =>
  conversionOf(`const Theme = ({ children }) => children;
const options = ${options};
it('works', () => {
  expect(${renderer}(<Editor />, ${argument}).find('h2').text()).toBe('Draft');
});`).output;

const asElement = "{ wrappingComponent: <Theme />, wrappingComponentProps: { tone: 'dark' } }";

it.each([
  ['a variable', asElement, 'options'],
  ['the call', 'null', asElement],
])('drops an element as the wrappingComponent in %s, as `shallow` did', (_, options, argument) => {
  expect(converted('shallow', options, argument)).toMatch(/render\w*\(<Editor \/>\)/);
});

it("reads a wrapping component's props from a variable", () => {
  expect(converted('mount', "{ wrappingComponent: Theme, wrappingComponentProps: { tone: 'dark' } }")).toContain(
    '{ wrapper: options.wrappingComponent, wrapperProps: options.wrappingComponentProps }',
  );
});
