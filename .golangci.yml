version: "2"
linters:
  default: standard
  enable: [bodyclose, copyloopvar, errorlint, gocritic, intrange, misspell, nilerr, revive, unconvert, unparam, usetesting, wastedassign]
  settings:
    misspell:
      locale: UK
      mode: restricted
      ignore-rules: [analyze, optimize, minimize, color, center]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
