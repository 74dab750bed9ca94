FROM python:3.11-slim-bookworm

ENV PYTHONDONTWRITEBYTECODE=1 \
    PYTHONUNBUFFERED=1 \
    OPENBLAS_NUM_THREADS=1 \
    MPLCONFIGDIR=/tmp/matplotlib \
    WEB_CONCURRENCY=2

WORKDIR /srv
COPY deploy/requirements.txt deploy/
RUN pip install --no-cache-dir --requirement deploy/requirements.txt

COPY pyproject.toml README.md ./
COPY app app
COPY static static
COPY templates templates
COPY deploy/gunicorn.conf.py deploy/
RUN pip install --no-cache-dir --no-deps --no-build-isolation .

USER 65534:65534
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000, timeout=4); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["gunicorn", "--config", "deploy/gunicorn.conf.py", "summary_anova.web:create_app()"]
