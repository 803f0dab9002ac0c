# Everything for tidelab in Python. In a clone: conda env create -f environment.yml && conda activate tidelab
name: tidelab
channels:
  - conda-forge
dependencies:
  - python>=3.10
  - nodejs>=22.12
  - astropy-base
  - pyarrow
  - matplotlib-base
  - jupyterlab
  - pip
  - pip:
      - ./python
