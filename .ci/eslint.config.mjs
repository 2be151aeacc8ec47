import js from "../third_party/node_modules/@eslint/js/src/index.js";

export default [
  js.configs.recommended,
  {
    rules: {
      "eqeqeq": "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "semi": "error",
      "max-lines": ["error", 400],
      // The handout's scripts share one scope, in which tsc checks the names.
      "no-undef": "off",
    },
  },
  { files: ["**/*.js"], languageOptions: { sourceType: "script" } },
];
