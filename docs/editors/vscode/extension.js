const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("tollens");
  const server = { command: settings.get("path"), args: ["lsp", "--timeout", String(settings.get("timeout"))] };
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "tollens" }));
  client = new LanguageClient("tollens", "Tollens", server, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
