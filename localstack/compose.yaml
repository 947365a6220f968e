services:
  localstack:
    # The last image that starts without an auth token.
    image: localstack/localstack:4.14.0
    ports:
      - 127.0.0.1:4566:4566
    volumes:
      # LocalStack runs each Lambda in a container of its own. Workers do not need this.
      - /var/run/docker.sock:/var/run/docker.sock
