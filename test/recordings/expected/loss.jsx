it('loss', () => {
  render(<button disabled={false}>Go</button>);
  expect(screen.getByRole('button', { name: 'Go' })).toBeEnabled();
})

// With `loss` banned:
it('loss', () => {
  renderTracked(<button disabled={false}>Go</button>);
  expect(propsOf(screen.getByRole('button', { name: 'Go' })).disabled).toBe(false);
})
