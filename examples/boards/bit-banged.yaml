# The bus's two wires are GPIO lines 0 and 1, for a master that makes every edge itself.
extends: max17061-4x10
host:
  gpio: [SCL, SDA, PWMI]
