it('rerender', () => {
  const { container, rerender } = render(<Save label="Save" onSave={() => {}} />);
  rerender(<Save label="Keep" onSave={() => {}} />);
  expect(container).toHaveTextContent(/^Keep$/);
})

// With `rerender` banned:
it('rerender', () => {
  const { container, rerenderWith } = renderComponent(<Save label="Save" onSave={() => {}} />);
  rerenderWith({ label: 'Keep' });
  expect(container).toHaveTextContent(/^Keep$/);
})
