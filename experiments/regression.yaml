# yaml-language-server: $schema=../experiment.schema.json
title: Every policy on the reference traces
description: >-
  The traces are committed, so a number here moves only when the pager or a policy does.
workloads:
  - trace: ../traces/matmult.ntrace
  - trace: ../traces/hotcold.ntrace
  - trace: ../traces/shared.ntrace
matrix:
  policy: [fifo, e2ndchance, clock, clock-cold, lru, opt, random]
  tlb: [0, 4]
  frames: [4, 20, 32]
  lockcode: [false, true]
