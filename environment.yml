# For conda users: conda supplies Python, and pip installs the same locked versions as `make`.
# Then: pip install --no-deps --no-build-isolation --editable .
name: varswap
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --require-hashes
      - -r requirements.lock
