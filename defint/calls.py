"""The public functions: those of an Engine that has the shipped rules alone."""

from defint.engine import Engine

_engine = Engine()

definte = _engine.definte
derive = _engine.derive
to_hyper = _engine.to_hyper
reduce_hyper = _engine.reduce_hyper
laplace = _engine.laplace
fourier = _engine.fourier
fourier_sine = _engine.fourier_sine
fourier_cosine = _engine.fourier_cosine
mellin = _engine.mellin
stieltjes = _engine.stieltjes
hankel = _engine.hankel
y_transform = _engine.y_transform
k_transform = _engine.k_transform
