id: squaring
title: The squaring trick
summary: From least squares through Chan–Ho to the constraint.
steps:
  - title: Make it linear
    scene: hall
    set: {sigma: 0.03}
    view: [[-8, -8], [24, 18]]
    show: [scatter, ellipse, inset, methods]
    methods: [uls]
    controls: [sources]
    equation: squared
    text: |
      The equation of a hyperbola holds two square roots. Square it, and they turn into one extra unknown: r₁, the range to the reference. The equations are then linear, and [[least squares]] solves them in one go. That is ULS.

      It errs {ratio:uls} times the [[CRLB|bound]] here.
    task: Find a place where ULS errs more than twice the bound.
    check: ratio:uls > 2
    solution: {move: {Source: [0.5, 0.5]}}
    done: Squaring multiplies each sensor's noise by its range. ULS trusts a far sensor as much as a near one.

  - title: Weigh the equations
    move: {Source: [0.5, 0.5]}
    view: [[-8, -8], [24, 18]]
    show: [scatter, ellipse, inset, methods]
    methods: [uls, uwls, tswls]
    controls: [sources]
    equation: two-stage
    text: |
      UWLS weighs each equation by its real noise, and errs {ratio:uwls} times the bound. It still treats r₁ as free, which throws information away.

      Chan and Ho's second stage wins that back, by fitting the squares of the coordinates to r₁². It errs {ratio:tswls} times the bound, but it divides by each coordinate.
    task: Find a place where Chan–Ho errs more than 1.5 times the bound. Try far from the array, level with A.
    check: ratio:tswls > 1.5
    solution: {move: {Source: [-7, 0]}}
    done: The second stage is a small correction. It works only while the first stage is nearly right.

  - title: Obey the constraint
    scene: midline
    move: {Tag: [3, 2]}
    show: [scatter, ellipse, inset, methods, inspector]
    methods: [ecwls, tswls]
    controls: [sources]
    text: |
      ECWLS puts the [[constraint]] in from the start. A [[Lagrange multiplier]] λ bends the equations until r₁ is exactly the range. The inspector shows the constraint against λ, and the root that is chosen.

      Chan–Ho errs {ratio:tswls} times the bound here, and ECWLS {ratio:ecwls} times.
    task: Find a place where Chan–Ho errs over 10 times the bound, while ECWLS stays near it. Try the middle of a wall.
    check: [ratio:tswls > 10, ratio:ecwls < 1.2]
    solution: {move: {Tag: [5, 2]}}
    done: The ellipse is small, so the geometry is sound. Only the [[algebra]] failed, and another method mends that.
