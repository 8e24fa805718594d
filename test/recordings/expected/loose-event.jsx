it('loose-event', async () => {
  const user = userEvent.setup();
  const onPress = jest.fn();
  render(<button onMouseDown={() => onPress()}>Hold</button>);
  await user.pointer({ keys: '[MouseLeft>]', target: screen.getByRole('button', { name: 'Hold' }) });
  expect(onPress).toHaveBeenCalledTimes(1);
})

// With `loose-event` banned:
it('loose-event', () => {
  const onPress = jest.fn();
  render(<button onMouseDown={() => onPress()}>Hold</button>);
  fireEvent.mouseDown(screen.getByRole('button', { name: 'Hold' }));
  expect(onPress).toHaveBeenCalledTimes(1);
})
