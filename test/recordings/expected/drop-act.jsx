it('drop-act', async () => {
  render(<Price load={() => Promise.resolve('Ten')} />);
  expect(await screen.findByRole('heading', { level: 3 })).toHaveTextContent(/^Ten$/);
})

// With `drop-act` banned:
it('drop-act', async () => {
  await act(async () => {
    render(<Price load={() => Promise.resolve('Ten')} />);
  });
  expect(await screen.findByRole('heading', { level: 3 })).toHaveTextContent(/^Ten$/);
})
