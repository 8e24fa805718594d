it('any-key', async () => {
  const user = userEvent.setup();
  const onKey = jest.fn();
  render(<input aria-label="Words" onKeyDown={() => onKey()} />);
  await user.type(screen.getByRole('textbox', { name: 'Words' }), 'a');
  expect(onKey).toHaveBeenCalledTimes(1);
})

// With `any-key` banned:
it('any-key', () => {
  const onKey = jest.fn();
  render(<input aria-label="Words" onKeyDown={() => onKey()} />);
  fireEvent.keyDown(screen.getByRole('textbox', { name: 'Words' }));
  expect(onKey).toHaveBeenCalledTimes(1);
})
