it('dom', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  render(<Save label="Save" onSave={onSave} />);
  await user.click(screen.getByRole('button', { name: 'Save' }));
  expect(onSave).toHaveBeenCalledTimes(1);
})

// With `dom` banned:
it('dom', () => {
  const onSave = jest.fn();
  renderTracked(<Save label="Save" onSave={onSave} />);
  callHandlers(screen.getByRole('button', { name: 'Save' }), 'onClick');
  expect(onSave).toHaveBeenCalledTimes(1);
})
