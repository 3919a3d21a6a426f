"""How expressions behave near a point: convergence, singular points and limits. Stages 2 and 3 share it."""
