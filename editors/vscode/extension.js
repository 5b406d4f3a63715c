const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async () => {
  const command = vscode.workspace.getConfiguration("rizzo").get("command");
  client = new LanguageClient("rizzo", "Rizzo", { command, args: ["lsp"] }, {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "rizzo" })),
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${command} lsp". Put rizzo2go on the PATH, or set rizzo.command.`);
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
