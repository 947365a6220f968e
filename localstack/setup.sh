#!/bin/sh
# Creates a bucket, its queues, its notifications and its topic for alerts at AWS_ENDPOINT_URL. It can be run again.
# With --deploy it also creates or updates the four Lambda functions from function.zip.
set -eu

usage() {
    echo "usage: [AWS_ENDPOINT_URL=http://127.0.0.1:4566] $0 BUCKET [--deploy]" >&2
    exit 2
}
[ $# -eq 1 ] || { [ $# -eq 2 ] && [ "$2" = --deploy ]; } || usage
bucket=$1
case $bucket in *[!a-z0-9.-]* | -*) usage ;; esac
deploy=${2:-}
zip=$(dirname "$0")/../functions/lambda/target/function.zip
[ -z "$deploy" ] || [ -f "$zip" ] || { echo "$zip is missing; run mvn package first." >&2; exit 2; }

export AWS_ENDPOINT_URL="${AWS_ENDPOINT_URL:-http://127.0.0.1:4566}"
export AWS_DEFAULT_REGION="${AWS_REGION:-${AWS_DEFAULT_REGION:-us-east-1}}"
export AWS_ACCESS_KEY_ID="${AWS_ACCESS_KEY_ID:-test}" AWS_SECRET_ACCESS_KEY="${AWS_SECRET_ACCESS_KEY:-test}"
export AWS_PAGER=''

# Version 1 of the AWS CLI passes over AWS_ENDPOINT_URL for SQS, and would go to real AWS.
aws() {
    command aws --endpoint-url "$AWS_ENDPOINT_URL" "$@"
}

if ! aws s3api head-bucket --bucket "$bucket" >/dev/null 2>&1; then
    aws s3 mb "s3://$bucket" --region "$AWS_DEFAULT_REGION" >/dev/null
fi

create_queue() {
    aws sqs create-queue --query QueueUrl --output text --queue-name "$@"
}

# Queues' URLs and ARNs differ only in their last part.
stem=$(printf %s "$bucket" | tr . -)
first=$(create_queue "$stem-lab-dlq")
arn=$(aws sqs get-queue-attributes --queue-url "$first" --attribute-names QueueArn --query Attributes.QueueArn --output text)
arn=${arn%:*}

# Each call takes most of a second, so what exists is asked for once.
queues=$(aws sqs list-queues --queue-name-prefix "$stem-" --query QueueUrls --output text)
functions=${deploy:+$(aws lambda list-functions --query 'Functions[].FunctionName' --output text)}
among() {
    case "/$2 " in *[/[:space:]]"$1"[[:space:]]*) ;; *) return 1 ;; esac
}

topic=$(aws sns create-topic --name "$stem-alerts" --query TopicArn --output text)

rules=
role=
for function in lab orbit ebb matchup; do
    name=$stem-$function
    among "$name-dlq" "$queues" || create_queue "$name-dlq" >/dev/null
    # Workers set a timeout of their own on what they receive; Lambda needs six times the function's.
    visibility=${deploy:+5400}
    attributes='{'"${visibility:+\"VisibilityTimeout\": \"$visibility\", }"'"RedrivePolicy":
        "{\"deadLetterTargetArn\": \"'"$arn:$name-dlq"'\", \"maxReceiveCount\": \"'"${MAX_RECEIVES:-16}"'\"}"}'
    if among "$name" "$queues"; then
        aws sqs set-queue-attributes --queue-url "${first%/*}/$name" --attributes "$attributes"
    else
        create_queue "$name" --attributes "$attributes" >/dev/null
    fi
    rules=$rules${rules:+,}'{"Id": "'$function'", "QueueArn": "'$arn:$name'", "Events": ["s3:ObjectCreated:*"],
        "Filter": {"Key": {"FilterRules": [{"Name": "prefix", "Value": "in/'$function'/"}]}}}'

    [ -n "$deploy" ] || continue
    if among "$name" "$functions"; then
        aws lambda update-function-code --function-name "$name" --zip-file "fileb://$zip" >/dev/null
        mappings=$(aws lambda list-event-source-mappings --function-name "$name" --query 'length(EventSourceMappings)' --output text)
    else
        mappings=0
        [ -n "$role" ] || role=$(aws iam get-role --role-name "$stem" --query Role.Arn --output text 2>/dev/null ||
            aws iam create-role --role-name "$stem" --query Role.Arn --output text --assume-role-policy-document \
                '{"Version": "2012-10-17", "Statement": [{"Effect": "Allow", "Principal": {"Service": "lambda.amazonaws.com"}, "Action": "sts:AssumeRole"}]}')
        aws lambda create-function --function-name "$name" --zip-file "fileb://$zip" --role "$role" --runtime java21 \
            --handler io.quarkus.amazon.lambda.runtime.QuarkusStreamHandler::handleRequest --timeout 900 --memory-size 2048 \
            --environment "Variables={RADCAL_STORE=s3://$bucket,RADCAL_ALERT_TOPIC=$topic,QUARKUS_LAMBDA_HANDLER=$function}" >/dev/null
    fi
    if [ "$mappings" = 0 ]; then
        aws lambda create-event-source-mapping --function-name "$name" --event-source-arn "$arn:$name" \
            --batch-size 1 --function-response-types ReportBatchItemFailures >/dev/null
    fi
done
aws s3api put-bucket-notification-configuration --bucket "$bucket" --notification-configuration "{\"QueueConfigurations\": [$rules]}"
echo "s3://$bucket is ready at $AWS_ENDPOINT_URL"
