# What repo2docker installs before postBuild. npm's packages are pinned by package-lock.json.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - nodejs=20.20.2
  - pip
  # From pip, so that they are the very packages that the tests run on.
  - pip:
      - jupyterlab==4.7.0
      - notebook==7.7.0
      - jupyterlab_widgets==3.0.17
