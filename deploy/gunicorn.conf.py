"""gunicorn's settings in the image. WEB_CONCURRENCY sets the number of workers."""

bind = "0.0.0.0:8000"
worker_class = "gthread"
threads = 8
