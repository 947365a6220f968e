AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: radcal - a bucket, and a queue, a dead-letter queue, an alarm, a role and a Lambda for each function

Parameters:
  BucketName:
    Type: String
    Description: The new bucket. The queues are named after it.
    AllowedPattern: "[a-z0-9][a-z0-9-]{1,40}[a-z0-9]"
  MemorySize:
    Type: Number
    Description: Megabytes for orbit and matchup. A new account allows 3008; from 3538 on, a function has two whole cores.
    Default: 3008
    MinValue: 1024
    MaxValue: 10240
  OrbitConcurrency:
    Type: Number
    Description: The most granules that are calibrated at once. A new account allows 10 Lambdas in all.
    Default: 4
    MinValue: 2
    MaxValue: 1000
  MatchupConcurrency:
    Type: Number
    Description: The most matchup uploads at once. A sounder's granules take turns to merge, so more than 8 gains little.
    Default: 2
    MinValue: 2
    MaxValue: 1000
  Workers:
    Type: String
    Description: The queues that are left to workers, with their Lambdas switched off.
    Default: none
    AllowedValues: [none, orbit, matchup, all]

Conditions:
  SmallOnLambda: !Not [!Equals [!Ref Workers, all]]
  OrbitOnLambda: !Or [!Equals [!Ref Workers, none], !Equals [!Ref Workers, matchup]]
  MatchupOnLambda: !Or [!Equals [!Ref Workers, none], !Equals [!Ref Workers, orbit]]

Globals:
  Function:
    Runtime: java21
    Handler: io.quarkus.amazon.lambda.runtime.QuarkusStreamHandler::handleRequest
    CodeUri: ../functions/lambda/target/function.zip
    Timeout: 900
    EphemeralStorage:
      Size: 10240
    Environment:
      Variables:
        RADCAL_STORE: !Sub s3://${BucketName}
        RADCAL_ALERT_TOPIC: !Ref AlarmTopic
        # Lambda stops at the quick compiler unless told otherwise, and that one does not vectorise.
        JAVA_TOOL_OPTIONS: -XX:+TieredCompilation -XX:TieredStopAtLevel=4

Resources:
  Bucket:
    Type: AWS::S3::Bucket
    DependsOn: QueuePolicy
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      BucketName: !Ref BucketName
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - ServerSideEncryptionByDefault:
              SSEAlgorithm: AES256
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      VersioningConfiguration:
        Status: Enabled
      LifecycleConfiguration:
        Rules:
          - Status: Enabled
            AbortIncompleteMultipartUpload:
              DaysAfterInitiation: 1
            ExpiredObjectDeleteMarker: true
          - Status: Enabled
            Prefix: state/
            NoncurrentVersionExpiration:
              NoncurrentDays: 2
          - Status: Enabled
            Prefix: monitor/
            NoncurrentVersionExpiration:
              NoncurrentDays: 7
          - Status: Enabled
            Prefix: coefficients/
            NoncurrentVersionExpiration:
              NoncurrentDays: 7
          - Status: Enabled
            Prefix: products/
            NoncurrentVersionExpiration:
              NoncurrentDays: 7
          - Status: Enabled
            Prefix: in/
            NoncurrentVersionExpiration:
              NoncurrentDays: 90
          - Status: Enabled
            Prefix: config/
            NoncurrentVersionExpiration:
              NoncurrentDays: 365
      NotificationConfiguration:
        QueueConfigurations:
          - Event: s3:ObjectCreated:*
            Queue: !GetAtt LabQueue.Arn
            Filter:
              S3Key:
                Rules:
                  - Name: prefix
                    Value: in/lab/
          - Event: s3:ObjectCreated:*
            Queue: !GetAtt OrbitQueue.Arn
            Filter:
              S3Key:
                Rules:
                  - Name: prefix
                    Value: in/orbit/
          - Event: s3:ObjectCreated:*
            Queue: !GetAtt EbbQueue.Arn
            Filter:
              S3Key:
                Rules:
                  - Name: prefix
                    Value: in/ebb/
          - Event: s3:ObjectCreated:*
            Queue: !GetAtt MatchupQueue.Arn
            Filter:
              S3Key:
                Rules:
                  - Name: prefix
                    Value: in/matchup/

  BucketPolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref Bucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource:
              - !GetAtt Bucket.Arn
              - !Sub ${Bucket.Arn}/*
            Condition:
              Bool:
                aws:SecureTransport: "false"

  QueuePolicy:
    Type: AWS::SQS::QueuePolicy
    Properties:
      Queues: [!Ref LabQueue, !Ref OrbitQueue, !Ref EbbQueue, !Ref MatchupQueue]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: s3.amazonaws.com
            Action: sqs:SendMessage
            Resource: !Sub arn:${AWS::Partition}:sqs:${AWS::Region}:${AWS::AccountId}:${BucketName}-*
            Condition:
              ArnEquals:
                aws:SourceArn: !Sub arn:${AWS::Partition}:s3:::${BucketName}
              StringEquals:
                aws:SourceAccount: !Ref AWS::AccountId

  AlarmTopic:
    Type: AWS::SNS::Topic

  LabQueue:
    Type: AWS::SQS::Queue
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      QueueName: !Sub ${BucketName}-lab
      SqsManagedSseEnabled: true
      VisibilityTimeout: 5400
      MessageRetentionPeriod: 604800
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt LabDeadLetters.Arn
        maxReceiveCount: 16

  LabDeadLetters:
    Type: AWS::SQS::Queue
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      QueueName: !Sub ${BucketName}-lab-dlq
      SqsManagedSseEnabled: true
      MessageRetentionPeriod: 1209600

  LabAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: An upload for lab keeps failing. See radcal status.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions:
        - Name: QueueName
          Value: !GetAtt LabDeadLetters.QueueName
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  LabRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      Policies:
        - PolicyName: lab
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              # Without the right to list the whole bucket, a missing key reads as forbidden.
              - Effect: Allow
                Action: [s3:ListBucket]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}
              - Effect: Allow
                Action: [s3:GetObject]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/in/lab/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/config/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/alerts/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/acknowledged/*
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject, s3:DeleteObject, s3:AbortMultipartUpload]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/products/lab/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/alerts/lab-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/records/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/state/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*/nonlinearity-*
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:GetQueueUrl, sqs:ChangeMessageVisibility]
                Resource: [!GetAtt LabQueue.Arn]
              - Effect: Allow
                Action: [sqs:GetQueueUrl, sqs:SendMessage]
                Resource: [!GetAtt OrbitQueue.Arn]
              - Effect: Allow
                Action: [sns:Publish]
                Resource: [!Ref AlarmTopic]
              - Effect: Allow
                Action: [logs:CreateLogGroup, logs:CreateLogStream, logs:PutLogEvents]
                Resource:
                  - !Sub arn:${AWS::Partition}:logs:${AWS::Region}:${AWS::AccountId}:log-group:/aws/lambda/${BucketName}-lab:*

  LabFunction:
    Type: AWS::Serverless::Function
    Properties:
      FunctionName: !Sub ${BucketName}-lab
      Role: !GetAtt LabRole.Arn
      MemorySize: 2048
      Environment:
        Variables:
          QUARKUS_LAMBDA_HANDLER: lab
      Events:
        Uploads:
          Type: SQS
          Properties:
            Queue: !GetAtt LabQueue.Arn
            BatchSize: 1
            Enabled: !If [SmallOnLambda, true, false]
            ScalingConfig:
              MaximumConcurrency: 2
            FunctionResponseTypes: [ReportBatchItemFailures]

  OrbitQueue:
    Type: AWS::SQS::Queue
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      QueueName: !Sub ${BucketName}-orbit
      SqsManagedSseEnabled: true
      VisibilityTimeout: 5400
      MessageRetentionPeriod: 604800
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt OrbitDeadLetters.Arn
        maxReceiveCount: 16

  OrbitDeadLetters:
    Type: AWS::SQS::Queue
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      QueueName: !Sub ${BucketName}-orbit-dlq
      SqsManagedSseEnabled: true
      MessageRetentionPeriod: 1209600

  OrbitAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: An upload for orbit keeps failing. See radcal status.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions:
        - Name: QueueName
          Value: !GetAtt OrbitDeadLetters.QueueName
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  OrbitRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      Policies:
        - PolicyName: orbit
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              # Without the right to list the whole bucket, a missing key reads as forbidden.
              - Effect: Allow
                Action: [s3:ListBucket]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}
              - Effect: Allow
                Action: [s3:GetObject]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/in/orbit/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/config/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/alerts/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/acknowledged/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*/nonlinearity-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*/spectral-shift*
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject, s3:DeleteObject, s3:AbortMultipartUpload]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/products/orbit/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/alerts/orbit-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/state/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/orbit-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/tracked-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*/tracked-*
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:GetQueueUrl, sqs:ChangeMessageVisibility]
                Resource: [!GetAtt OrbitQueue.Arn]
              - Effect: Allow
                Action: [sqs:GetQueueUrl, sqs:SendMessage]
                Resource: [!GetAtt OrbitQueue.Arn]
              - Effect: Allow
                Action: [sns:Publish]
                Resource: [!Ref AlarmTopic]
              - Effect: Allow
                Action: [logs:CreateLogGroup, logs:CreateLogStream, logs:PutLogEvents]
                Resource:
                  - !Sub arn:${AWS::Partition}:logs:${AWS::Region}:${AWS::AccountId}:log-group:/aws/lambda/${BucketName}-orbit:*

  OrbitFunction:
    Type: AWS::Serverless::Function
    Properties:
      FunctionName: !Sub ${BucketName}-orbit
      Role: !GetAtt OrbitRole.Arn
      MemorySize: !Ref MemorySize
      Environment:
        Variables:
          QUARKUS_LAMBDA_HANDLER: orbit
      Events:
        Uploads:
          Type: SQS
          Properties:
            Queue: !GetAtt OrbitQueue.Arn
            BatchSize: 1
            Enabled: !If [OrbitOnLambda, true, false]
            ScalingConfig:
              MaximumConcurrency: !Ref OrbitConcurrency
            FunctionResponseTypes: [ReportBatchItemFailures]

  EbbQueue:
    Type: AWS::SQS::Queue
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      QueueName: !Sub ${BucketName}-ebb
      SqsManagedSseEnabled: true
      VisibilityTimeout: 5400
      MessageRetentionPeriod: 604800
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt EbbDeadLetters.Arn
        maxReceiveCount: 16

  EbbDeadLetters:
    Type: AWS::SQS::Queue
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      QueueName: !Sub ${BucketName}-ebb-dlq
      SqsManagedSseEnabled: true
      MessageRetentionPeriod: 1209600

  EbbAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: An upload for ebb keeps failing. See radcal status.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions:
        - Name: QueueName
          Value: !GetAtt EbbDeadLetters.QueueName
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  EbbRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      Policies:
        - PolicyName: ebb
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              # Without the right to list the whole bucket, a missing key reads as forbidden.
              - Effect: Allow
                Action: [s3:ListBucket]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}
              - Effect: Allow
                Action: [s3:GetObject]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/in/ebb/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/config/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/alerts/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/acknowledged/*
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject, s3:DeleteObject, s3:AbortMultipartUpload]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/products/ebb/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/alerts/ebb-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/state/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*/ebb-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/ebb-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/watch/ebb-*
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:GetQueueUrl, sqs:ChangeMessageVisibility]
                Resource: [!GetAtt EbbQueue.Arn]
              - Effect: Allow
                Action: [sqs:GetQueueUrl, sqs:SendMessage]
                Resource: [!GetAtt EbbQueue.Arn]
              - Effect: Allow
                Action: [sns:Publish]
                Resource: [!Ref AlarmTopic]
              - Effect: Allow
                Action: [logs:CreateLogGroup, logs:CreateLogStream, logs:PutLogEvents]
                Resource:
                  - !Sub arn:${AWS::Partition}:logs:${AWS::Region}:${AWS::AccountId}:log-group:/aws/lambda/${BucketName}-ebb:*

  EbbFunction:
    Type: AWS::Serverless::Function
    Properties:
      FunctionName: !Sub ${BucketName}-ebb
      Role: !GetAtt EbbRole.Arn
      MemorySize: 1024
      Environment:
        Variables:
          QUARKUS_LAMBDA_HANDLER: ebb
      Events:
        Uploads:
          Type: SQS
          Properties:
            Queue: !GetAtt EbbQueue.Arn
            BatchSize: 1
            Enabled: !If [SmallOnLambda, true, false]
            ScalingConfig:
              MaximumConcurrency: 2
            FunctionResponseTypes: [ReportBatchItemFailures]

  MatchupQueue:
    Type: AWS::SQS::Queue
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      QueueName: !Sub ${BucketName}-matchup
      SqsManagedSseEnabled: true
      VisibilityTimeout: 5400
      MessageRetentionPeriod: 604800
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt MatchupDeadLetters.Arn
        maxReceiveCount: 16

  MatchupDeadLetters:
    Type: AWS::SQS::Queue
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      QueueName: !Sub ${BucketName}-matchup-dlq
      SqsManagedSseEnabled: true
      MessageRetentionPeriod: 1209600

  MatchupAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: An upload for matchup keeps failing. See radcal status.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions:
        - Name: QueueName
          Value: !GetAtt MatchupDeadLetters.QueueName
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  MatchupRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      Policies:
        - PolicyName: matchup
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              # Without the right to list the whole bucket, a missing key reads as forbidden.
              - Effect: Allow
                Action: [s3:ListBucket]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}
              - Effect: Allow
                Action: [s3:GetObject]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/in/matchup/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/config/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/alerts/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/acknowledged/*
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject, s3:DeleteObject, s3:AbortMultipartUpload]
                Resource:
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/products/matchup/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/alerts/matchup-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/state/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*/gsics-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*/omb-bias*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*/spectral-match-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*/spectral-shift*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*/view-angle-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/bias-*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/omb/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/watch/omb*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/overpass/*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/watch/overpass*
                  - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*/watch/gsics-*
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:GetQueueUrl, sqs:ChangeMessageVisibility]
                Resource: [!GetAtt MatchupQueue.Arn]
              - Effect: Allow
                Action: [sqs:GetQueueUrl, sqs:SendMessage]
                Resource: [!GetAtt MatchupQueue.Arn]
              - Effect: Allow
                Action: [sns:Publish]
                Resource: [!Ref AlarmTopic]
              - Effect: Allow
                Action: [logs:CreateLogGroup, logs:CreateLogStream, logs:PutLogEvents]
                Resource:
                  - !Sub arn:${AWS::Partition}:logs:${AWS::Region}:${AWS::AccountId}:log-group:/aws/lambda/${BucketName}-matchup:*

  MatchupFunction:
    Type: AWS::Serverless::Function
    Properties:
      FunctionName: !Sub ${BucketName}-matchup
      Role: !GetAtt MatchupRole.Arn
      MemorySize: !Ref MemorySize
      Environment:
        Variables:
          QUARKUS_LAMBDA_HANDLER: matchup
      Events:
        Uploads:
          Type: SQS
          Properties:
            Queue: !GetAtt MatchupQueue.Arn
            BatchSize: 1
            Enabled: !If [MatchupOnLambda, true, false]
            ScalingConfig:
              MaximumConcurrency: !Ref MatchupConcurrency
            FunctionResponseTypes: [ReportBatchItemFailures]

  WorkerPolicy:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      Description: What a radcal worker needs. It cannot change uploads or profiles.
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: [s3:ListBucket]
            Resource:
              - !Sub arn:${AWS::Partition}:s3:::${BucketName}
          - Effect: Allow
            Action: [s3:GetObject]
            Resource:
              - !Sub arn:${AWS::Partition}:s3:::${BucketName}/in/*
              - !Sub arn:${AWS::Partition}:s3:::${BucketName}/config/*
          - Effect: Allow
            Action: [s3:GetObject, s3:PutObject, s3:DeleteObject, s3:AbortMultipartUpload]
            Resource:
              - !Sub arn:${AWS::Partition}:s3:::${BucketName}/products/*
              - !Sub arn:${AWS::Partition}:s3:::${BucketName}/coefficients/*
              - !Sub arn:${AWS::Partition}:s3:::${BucketName}/monitor/*
              - !Sub arn:${AWS::Partition}:s3:::${BucketName}/state/*
          - Effect: Allow
            Action: [sqs:ReceiveMessage, sqs:SendMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:GetQueueUrl, sqs:ChangeMessageVisibility]
            Resource:
              - !Sub arn:${AWS::Partition}:sqs:${AWS::Region}:${AWS::AccountId}:${BucketName}-*
          - Effect: Allow
            Action: [sns:Publish]
            Resource: [!Ref AlarmTopic]
          # Without RADCAL_ALERT_TOPIC a worker looks for its topic by name, and this action takes no resource.
          - Effect: Allow
            Action: [sns:ListTopics]
            Resource: ["*"]

Outputs:
  WorkerPolicy:
    Description: Attach this to the role or user that workers run as.
    Value: !Ref WorkerPolicy
  Store:
    Value: !Sub s3://${Bucket}
  AlarmTopic:
    Description: Subscribe to this to hear of dead letters.
    Value: !Ref AlarmTopic
