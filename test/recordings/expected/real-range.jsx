it('user-event, real-range', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  render(<Cart amount={3} onSave={onSave} />);
  await user.click(screen.getByRole('button', { name: 'Save' }));
  expect(onSave).toHaveBeenCalledWith(1);
})

// With `real-range` banned:
it('user-event, real-range', () => {
  const onSave = jest.fn();
  render(<Cart amount={3} onSave={onSave} />);
  fireEvent.click(screen.getByRole('button', { name: 'Save' }));
  expect(onSave).toHaveBeenCalledWith(1);
})
