"""The kinds of case. Each has one `CaseType` record, and `registry` lists them."""
