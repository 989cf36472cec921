# The GARCH diffusion: Heston's drift, with a noise in proportion to the variance.
# Its generator does not close, so it is solved on a grid.
price: sqrt(v) * dW
state:
  v: kappa * (theta - v) * dt + gamma * v * dZ
correlations:
  dW dZ: rho
