// Reads texts as JSON, and prints [offset, text, innermost scope] for each token of each, as VS Code sees them.
const fs = require("fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async () => JSON.parse(fs.readFileSync(process.argv[2], "utf8")),
});

function* tokens(grammar, text) {
  let state = textmate.INITIAL;
  let offset = 0;
  for (const line of text.split("\n")) {
    const found = grammar.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of found.tokens) {
      yield [offset + [...line.slice(0, startIndex)].length, line.slice(startIndex, endIndex), scopes.at(-1)];
    }
    state = found.ruleStack;
    offset += [...line].length + 1;
  }
}

registry.loadGrammar("source.tollens").then((grammar) => {
  const texts = JSON.parse(fs.readFileSync(0, "utf8"));
  console.log(JSON.stringify(texts.map((text) => [...tokens(grammar, text)])));
});
