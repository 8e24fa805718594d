it('wait', async () => {
  render(<Price load={() => Promise.resolve('Ten')} />);
  await act(async () => {});
  expect(await screen.findByRole('heading', { level: 3 })).toHaveTextContent(/^Ten$/);
})

// With `wait` banned:
it('wait', async () => {
  render(<Price load={() => Promise.resolve('Ten')} />);
  await act(async () => {});
  expect(screen.getByRole('heading', { level: 3 })).toHaveTextContent(/^Ten$/);
})
