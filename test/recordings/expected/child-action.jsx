it('child-action', async () => {
  const user = userEvent.setup();
  const onClear = jest.fn();
  render(<Cart amount={3} onClear={onClear} />);
  await user.click(screen.getByRole('button', { name: 'Remove' }));
  expect(onClear).toHaveBeenCalledTimes(1);
})

// With `child-action` banned:
it('child-action', () => {
  const onClear = jest.fn();
  removeSpy = jest.spyOn(partsModule, 'Remove');
  render(<Cart amount={3} onClear={onClear} />);
  act(() => {
    lastProps(removeSpy).onRemove();
  });
  expect(onClear).toHaveBeenCalledTimes(1);
})
