// The .vsix as a user gets it, driven through the workbench. All these tests share one window.
import "./workbench/panel";
import "./workbench/examples";
import "./workbench/commands";
import "./workbench/hints";
import "./workbench/snippets";
import "./workbench/prompts";
