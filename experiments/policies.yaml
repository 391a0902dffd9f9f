# yaml-language-server: $schema=../experiment.schema.json
title: Replacement policies compared
description: >-
  Four policies and the optimum on six programs, by TLB size, frames and LOCKCODE.
workloads:
  - program: matmult
  - program: sort
  - program: quicksort
  - program: hashtable
  - program: hotcold
  - program: sweep
matrix:
  policy: [fifo, e2ndchance, clock, lru, opt]
  tlb: [4, 16]
  frames: [8, 12, 16, 24, 32, 48, 64]
  lockcode: [false, true]
