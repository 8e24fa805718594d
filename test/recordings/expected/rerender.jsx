it('rerender', () => {
  const { container, rerender } = render(<Save label="Save" onSave={() => {}} />);
  rerender(<Save label="Keep" onSave={() => {}} />);
  expect(container).toHaveTextContent(/^Keep$/);
})

// With `rerender` banned:
it('rerender', () => {
  const ui = <Save label="Save" onSave={() => {}} />;
  const { container, rerender } = render(ui);
  rerender(React.cloneElement(ui, { label: 'Keep' }));
  expect(container).toHaveTextContent(/^Keep$/);
})
