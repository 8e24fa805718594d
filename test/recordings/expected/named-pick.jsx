it('named-pick', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  render(<Cart amount={3} onSave={onSave} />);
  await user.click(screen.getByRole('button', { name: 'Save' }));
  expect(onSave).toHaveBeenCalledTimes(1);
})

// With `named-pick` banned:
it('named-pick', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  const { container } = render(<Cart amount={3} onSave={onSave} />);
  await user.click(within(container).getAllByRole('button')[1]);
  expect(onSave).toHaveBeenCalledTimes(1);
})
