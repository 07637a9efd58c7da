import js from "@eslint/js";

const MARKUP = "/^(innerHTML|outerHTML|insertAdjacentHTML|srcdoc|createContextualFragment|setHTMLUnsafe)$/";
const message = "Names, errors and data are inserted as text: use h() or textContent.";

export default [
  js.configs.recommended,
  {
    rules: {
      // tsc checks both, and knows the browser's globals.
      "no-undef": "off",
      "no-unused-vars": "off",
      eqeqeq: "error",
      "max-lines": ["error", 400],
      "no-console": "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-syntax": [
        "error",
        { selector: `Identifier[name=${MARKUP}]`, message },
        { selector: `Literal[value=${MARKUP}]`, message },
        { selector: "MemberExpression[object.name='document'][property.name=/^write/]", message },
      ],
    },
  },
];
