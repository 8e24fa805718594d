// The peer: the AST pass of the package in the given folder, in place, on each file of a list.
const { readFileSync } = require('node:fs');

const [list, peer] = process.argv.slice(2);
const { convertWithAST } = require(`${peer}/dist/support/ast-transformations/run-ast-transformations`);

for (const filePath of JSON.parse(readFileSync(list, 'utf8'))) {
  try {
    convertWithAST({ filePath, testId: 'data-testid', astTransformedFilePath: filePath });
  } catch (error) {
    console.error(`${filePath}: ${error.message}`);
  }
}
