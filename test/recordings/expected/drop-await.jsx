it('drop-await', async () => {
  const { container } = render(<Badge count={1} />);
  expect(container).toHaveTextContent(/^1$/);
})

// With `drop-await` banned:
it('drop-await', async () => {
  const { container } = await render(<Badge count={1} />);
  expect(container).toHaveTextContent(/^1$/);
})
