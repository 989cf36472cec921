# Two square-root variances, which add up: v is usually the fast one, and w the slow one.
price: sqrt(v) * dW1 + sqrt(w) * dW2
state:
  v: kappa * (theta - v) * dt + gamma * sqrt(v) * dZ1
  w: kappa_w * (theta_w - w) * dt + gamma_w * sqrt(w) * dZ2
correlations:
  dW1 dZ1: rho
  dW2 dZ2: rho_w
