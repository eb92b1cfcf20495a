# State only what differs from $parent, then run: rfrules rules lint THIS_FILE
format: 1
extends: $parent   # see what it gives with: rfrules rules show $parent
jurisdiction: "$jurisdiction"
edition: "$edition"   # the regulator's version
revision: 1   # of this transcription; raise it with each correction
title: Placeholder, not a regulation
region: Placeholder   # the name that people know, such as Canada
covers: [$covers]   # any of products, stations, workers
in_force: {from: $day}   # 'until' is optional
evidence: unconfirmed   # secondary: compared with a copy; primary: with the regulator's text
documents:
  - {title: The name of the regulation}   # 'url' is optional
notes:
  - Say which clause adopts the limits, and what this file leaves out.

# An entry with one of the parent's names replaces it, whole. Any other is added.
$names
#
# fix: {CHOICE: VALUE}          leaves a choice the one value that this law has
# remove: {routes: [NAME]}      drops what this law does not adopt

examples:   # never inherited; take them from this regulation, or work them by hand
$example
