FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/plagcheck \
    && /opt/plagcheck/bin/pip install --no-cache-dir --compile --constraint constraints.txt '.[word6]'

FROM python:3.11-slim
# Tesseract reads scans. Add tesseract-ocr-deu and the like for other languages.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends tesseract-ocr tesseract-ocr-eng \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home plagcheck \
    && install --directory --owner plagcheck --mode 700 /data
COPY --from=build /opt/plagcheck /opt/plagcheck
ENV PATH=/opt/plagcheck/bin:$PATH PLAGCHECK_DATA_DIR=/data
USER 10001
VOLUME /data
EXPOSE 8000
CMD ["plagcheck", "serve", "--host", "0.0.0.0"]
