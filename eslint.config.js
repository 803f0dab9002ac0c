import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default typescript.config(
  {
    ignores: [
      "dist",
      "test/fixtures/released-api",
      "**/out",
      "runs",
      "my-notebooks",
      "notebooks/runs",
      ".venv",
      ".cache",
      ".tidelab",
    ],
  },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  // The released manual's examples stay as they were published.
  { files: ["test/fixtures/released-manual/**"], rules: { "no-unused-vars": "off" } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    // AssemblyScript has types of its own, which its compiler checks.
    files: ["**/*.ts"],
    ignores: ["src/physics/gravity/**/assembly/**"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/await-thenable": "error",
    },
  },
);
