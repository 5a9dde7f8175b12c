version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - nestif
    - revive
    - unconvert
    - unparam

  settings:
    revive:
      rules:
        - name: early-return
        - name: indent-error-flow
        - name: superfluous-else
        - name: exported
        - name: package-comments
        - name: max-control-nesting
          arguments: [4]

  exclusions:
    rules:
      # These rules hold the style of the engine; see CONTRIBUTING.md.
      - linters: [nestif, revive]
        path-except: ^internal/(convert|decoded|edit|eval|explain|failure|keys|lax|limit|methods|read|reuse|status|value)/
      - linters: [nestif, revive]
        path: _test\.go$

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
