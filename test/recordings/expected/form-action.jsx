it('form-action', async () => {
  const user = userEvent.setup();
  const onSearch = jest.fn();
  render(<Search onSearch={onSearch} />);
  await user.click(screen.getByRole('button', { name: 'Go' }));
  expect(onSearch).toHaveBeenCalledTimes(1);
})

// With `form-action` banned:
it('form-action', () => {
  const onSearch = jest.fn();
  const { container } = render(<Search onSearch={onSearch} />);
  fireEvent.submit(container.querySelector('form'));
  expect(onSearch).toHaveBeenCalledTimes(1);
})
