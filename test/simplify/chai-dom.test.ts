import { expect, it } from 'vitest';
import { convertFile } from '../../src/convert/index.js';
import { defaultOptions } from '../../src/model/conversion.js';
import { analysisOf } from '../convert/converting.js';

function converted(statement: string, loadsChaiDom = true): string {
  const analysis = analysisOf(`import { expect } from 'chai';
it('works', () => {
  const wrapper = mount(<Editor />);
  ${statement}
});`);
  return convertFile({ ...analysis, environment: { ...analysis.environment, loadsChaiDom } }, defaultOptions).output;
}

it.each([
  ["wrapper.find('button').hasClass('save').should.be.true;", ").should.have.class('save');"],
  ["expect(wrapper.find('button').hasClass('off')).to.be.false;", ")).to.not.have.class('off');"],
  ["wrapper.find('h2').text().should.equal('Draft');", ").should.have.text('Draft');"],
  ["expect(wrapper.find('input').getDOMNode().getAttribute('id')).to.equal('a');", ")).to.have.attr('id', 'a');"],
  ["wrapper.find('.off').exists().should.be.false;", ".should.not.contain('.off');"],
])('says %s with chai-dom, where the set-up loads that', (statement, ending) => {
  expect(converted(statement)).toContain(ending);
  expect(converted(statement, false)).not.toContain(ending);
});

it.each([
  "document.body.classList.contains('open').should.be.true; wrapper.unmount();",
  "wrapper.find('h2').text().should.not.equal('Final');",
])('leaves the words of %s', (statement) => {
  expect(converted(statement)).not.toContain('have.');
});
