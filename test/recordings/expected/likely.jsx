it('likely', () => {
  render(<input aria-label="Size" maxLength={3} />);
  expect(Number(screen.getByRole('textbox', { name: 'Size' }).getAttribute('maxlength'))).toBeGreaterThan(2);
})

// With `likely` banned:
it('likely', () => {
  renderTracked(<input aria-label="Size" maxLength={3} />);
  expect(propsOf(screen.getByRole('textbox', { name: 'Size' })).maxLength).toBeGreaterThan(2);
})
