it('effects', () => {
  renderShallow(<Greeting />);
  expect(getByComponent(Badge).props).toEqual({ count: 'Wait' });
})

// With `effects` banned:
it('effects', () => {
  renderShallow(<Greeting />, { firstRenderOnly: true });
  expect(getByComponent(Badge).props).toEqual({ count: 'Wait' });
})
